/** What a CA answers with: a CertRepContent (CMMF, and RFC 4210, 5.3.4), PKCS#7, or certificates. */
import {BitString, Integer, ObjectIdentifier, Sequence, Utf8String, type AsnType} from 'asn1js';
import type {Certificate} from '../certificates/certificate.ts';
import {equalBytes} from '../encoding/bytes.ts';
import {ENROLMENT_LIMITS} from './limits.ts';
import {certificateOf, expectType, hasTag, membersOf, oidOf, readEncoded, type Value} from './read.ts';

const SIGNED_DATA = '1.2.840.113549.1.7.2';
const NETSCAPE_CERTIFICATE_SEQUENCE = '2.16.840.1.113730.2.5';
/** `accepted` and `grantedWithMods`. */
const GRANTED = [0n, 1n];
const WAITING = 3n;

export interface CaResponse {
  /** Each once, in the order given. */
  certificates: Certificate[];
  /** Those that CMMF gives as the answers to requests. The other formats do not tell them from the chain. */
  answers: {certificate: Certificate; requestId: bigint}[];
}

interface Found {
  value: AsnType;
  requestId?: bigint;
}

/** Checks no signature. It implies no trust. */
export function readResponse(text: string): CaResponse {
  return readEncoded('The response', text, (values) => {
    const found = values.flatMap(certificatesIn);
    if (found.length === 0) throw new Error('it has no certificate');
    if (found.length > ENROLMENT_LIMITS.certificates) {
      throw new Error(`it has ${found.length} certificates; the limit is ${ENROLMENT_LIMITS.certificates}`);
    }
    const read = found.map(({value, requestId}) => ({certificate: certificateOf(value), requestId}));
    return {
      certificates: distinct(read.map(({certificate}) => certificate)),
      answers: read.flatMap(({certificate, requestId}) => (requestId === undefined ? [] : [{certificate, requestId}])),
    };
  });
}

function distinct(all: Certificate[]): Certificate[] {
  return all.filter(({der}, index) => all.findIndex((other) => equalBytes(other.der, der)) === index);
}

function certificatesIn(value: AsnType): Found[] {
  const members = membersOf(value);
  const [first, second, third] = members;
  if (third instanceof BitString) return [{value}];
  if (first instanceof ObjectIdentifier) return inContentInfo(oidOf(first), second).map((value) => ({value}));
  const [authorities, responses] = hasTag(first, 1) ? [inCaPubs(first), second] : [[], first];
  return [...membersOf(responses).map(inCertResponse), ...authorities.map((value) => ({value}))];
}

function inContentInfo(type: string, content: Value): AsnType[] {
  const fields = membersOf(membersOf(content)[0]);
  if (type === NETSCAPE_CERTIFICATE_SEQUENCE) return fields;
  if (type !== SIGNED_DATA) throw new Error('it is PKCS#7, but not SignedData');
  return fields.filter((field) => hasTag(field, 0)).flatMap(membersOf);
}

/** A tag is explicit in RFC 4210, and implicit in some CAs' reading of the CMMF draft. */
function inCaPubs(caPubs: Value): AsnType[] {
  const members = membersOf(caPubs);
  return members.flatMap((member) => (membersOf(member)[2] instanceof BitString ? [member] : membersOf(member)));
}

/** The library takes long over a long one. */
function smallInteger(value: Value): bigint {
  const integer = expectType(value, Integer);
  if (integer.valueBlock.valueHexView.length > 8) throw new Error('a number in it is too large');
  return integer.toBigInt();
}

function inCertResponse(response: AsnType): Found {
  const [id, statusInfo, keyPair] = membersOf(response);
  const requestId = smallInteger(id);
  const [status, freeText] = membersOf(statusInfo);
  const code = smallInteger(status);
  if (!GRANTED.includes(code)) {
    const [words] = freeText instanceof Sequence ? membersOf(freeText) : [freeText];
    const why = words instanceof Utf8String ? ` (${JSON.stringify(words.getValue().slice(0, 200))})` : '';
    throw new Error(`the CA ${code === WAITING ? 'has yet to grant' : 'refused'} the request${why}`);
  }
  const [certOrEncCert] = membersOf(keyPair);
  if (!hasTag(certOrEncCert, 0)) throw new Error('its certificate is encrypted, which is not supported');
  return {value: expectType(membersOf(certOrEncCert)[0], Sequence), requestId};
}
