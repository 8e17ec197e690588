import {createHash} from 'node:crypto';
import {Sequence, UTCTime, Utf8String, type AsnType} from 'asn1js';
import {issuerAndSerialOf} from '../../../core/cms/attributes.ts';
import {equalBytes, type Bytes} from '../../../core/encoding/bytes.ts';
import {VerificationError} from '../errors.ts';
import {hashNamed} from './algorithms.ts';
import {encodingOf, membersOf, notCms, octetsOf, oidOf, tagged, type Value} from './ber.ts';

const TYPES = {
  contentType: '1.2.840.113549.1.9.3',
  messageDigest: '1.2.840.113549.1.9.4',
  signingTime: '1.2.840.113549.1.9.5',
  signingCertificate: '1.2.840.113549.1.9.16.2.12',
  signingCertificateV2: '1.2.840.113549.1.9.16.2.47',
  mimeType: '0.4.0.1733.2.1',
};

export interface Claims {
  /** By the signer's clock. */
  signedAt: Date | undefined;
  /** As what the signer was shown the data. */
  mediaType: string | undefined;
}

function attribute(attributes: AsnType[], name: keyof typeof TYPES): Value {
  const values = attributes
    .map(membersOf)
    .flatMap(([type, set]) => (oidOf(type) === TYPES[name] ? membersOf(set) : []));
  if (values.length > 1) throw notCms(`it has more than one ${name}`);
  return values[0];
}

export function checkContent(attributes: AsnType[], contentType: string, digest: Buffer): void {
  if (oidOf(attribute(attributes, 'contentType')) !== contentType) throw notCms('it names two types of content');
  if (!octetsOf(attribute(attributes, 'messageDigest')).equals(digest)) {
    throw new VerificationError('bad-signature', 'The data is not what was signed.');
  }
}

/** RFC 5035: the first certificate that the attribute lists is the signer's. */
function namesCertificate(value: AsnType, defaultHash: string, certificate: Bytes): boolean {
  const fields = [...membersOf(membersOf(membersOf(value)[0])[0])];
  const hash = fields[0] instanceof Sequence ? hashNamed(fields.shift()) : defaultHash;
  const [digest, issuerSerial] = fields;
  if (!createHash(hash).update(certificate).digest().equals(octetsOf(digest))) return false;
  if (!issuerSerial) return true;
  const own = issuerAndSerialOf(certificate);
  const [names, serial] = membersOf(issuerSerial);
  const [issuer] = tagged(membersOf(names), 4) ?? [];
  return equalBytes(encodingOf(serial), own.serial) && equalBytes(encodingOf(issuer), own.issuer);
}

/** Certificates travel unsigned, so only this keeps another one for the same key from being put in. */
export function checkCertificate(attributes: AsnType[], certificate: Bytes, isRequired: boolean): void {
  const bindings = [
    {value: attribute(attributes, 'signingCertificateV2'), hash: 'SHA-256'},
    {value: attribute(attributes, 'signingCertificate'), hash: 'SHA-1'},
  ].flatMap(({value, hash}) => (value ? [namesCertificate(value, hash, certificate)] : []));
  if (bindings.includes(false)) {
    throw new VerificationError('wrong-certificate', 'The signer named another certificate than the one enclosed.');
  }
  if (isRequired && bindings.length === 0) {
    throw new VerificationError('wrong-certificate', 'The signature does not name its certificate, as PAdES requires.');
  }
}

export function claimsOf(attributes: AsnType[]): Claims {
  const [time, type] = [attribute(attributes, 'signingTime'), attribute(attributes, 'mimeType')];
  // A GeneralizedTime is a UTCTime to asn1js.
  const date = time instanceof UTCTime ? time.toDate() : undefined;
  return {
    signedAt: date && !Number.isNaN(date.getTime()) ? date : undefined,
    mediaType: type instanceof Utf8String ? type.getValue() : undefined,
  };
}
