/** The signed attributes of CAdES baseline B (ETSI EN 319 122-1). */
import {fromBER, GeneralizedTime, Sequence, UTCTime, Utf8String, type AsnType} from 'asn1js';
import type {Bytes} from '../encoding/bytes.ts';
import {encode, octets, oid, sequence, set, sorted, tagged} from '../encoding/der.ts';
import {sha256} from '../encoding/digest.ts';
import {CardsignError} from '../errors.ts';

export const DATA = '1.2.840.113549.1.7.1';
const CONTENT_TYPE = '1.2.840.113549.1.9.3';
const MESSAGE_DIGEST = '1.2.840.113549.1.9.4';
const SIGNING_TIME = '1.2.840.113549.1.9.5';
const SIGNING_CERTIFICATE_V2 = '1.2.840.113549.1.9.16.2.47';
const MIME_TYPE = '0.4.0.1733.2.1';

export interface Claims {
  /** Of the content, with the algorithm's hash. */
  digest: Bytes;
  /** Milliseconds since 1970. PAdES has its time in the PDF instead. */
  signingTime?: number;
  /** As what the content was shown. PAdES has none. */
  mediaType?: string;
  /** False leaves out signing-certificate-v2, which makes plain PKCS#7. */
  bindsCertificate?: boolean;
}

function membersOf(value: AsnType | undefined): AsnType[] {
  return value instanceof Sequence ? value.valueBlock.value : [];
}

interface IssuerAndSerial {
  issuer: Bytes;
  serial: Bytes;
}

/** A batch asks about one certificate for each of its items. */
const known = new WeakMap<Bytes, IssuerAndSerial>();

/** As the certificate has them, since verifiers compare the bytes. */
export function issuerAndSerialOf(certificate: Bytes): IssuerAndSerial {
  const found = known.get(certificate) ?? readIssuerAndSerial(certificate);
  known.set(certificate, found);
  return found;
}

function readIssuerAndSerial(certificate: Bytes): IssuerAndSerial {
  const [tbs] = membersOf(fromBER(certificate).result);
  // Leaves out the version, which has a tag of its own and may be absent.
  const fields = membersOf(tbs).filter(({idBlock}) => idBlock.tagClass === 1);
  const [serial, , issuer] = fields.map((field) => field.valueBeforeDecodeView.slice());
  if (!serial || !issuer) throw new CardsignError('invalid-data', 'This is not an X.509 certificate.');
  return {issuer, serial};
}

/** RFC 5652, 11.3: UTCTime from 1950 to 2049, and whole seconds. */
function time(milliseconds: number): Bytes {
  const valueDate = new Date(Math.floor(milliseconds / 1000) * 1000);
  const year = valueDate.getUTCFullYear();
  return encode(year >= 1950 && year < 2050 ? new UTCTime({valueDate}) : new GeneralizedTime({valueDate}));
}

/** RFC 5035. SHA-256 is the default hash, which DER leaves out. */
async function signingCertificate(certificate: Bytes): Promise<Bytes> {
  const {issuer, serial} = issuerAndSerialOf(certificate);
  const issuerSerial = sequence(sequence(tagged(4, issuer)), serial);
  return sequence(sequence(sequence(octets(await sha256(certificate)), issuerSerial)));
}

export async function signedAttributes(claims: Claims, certificate: Bytes): Promise<Bytes[]> {
  const {digest, signingTime, mediaType, bindsCertificate = true} = claims;
  const values = {
    [CONTENT_TYPE]: oid(DATA),
    [MESSAGE_DIGEST]: octets(digest),
    [SIGNING_TIME]: signingTime !== undefined && time(signingTime),
    [MIME_TYPE]: mediaType !== undefined && encode(new Utf8String({value: mediaType})),
    [SIGNING_CERTIFICATE_V2]: bindsCertificate && (await signingCertificate(certificate)),
  };
  return sorted(Object.entries(values).flatMap(([type, value]) => (value ? [sequence(oid(type), set(value))] : [])));
}
