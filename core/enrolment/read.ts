/** Reads the ASN.1 that a page sends as text, within the limits. Faults are Errors whose message continues a sentence. */
import * as asn1 from 'asn1js';
import {parseCertificate, type Certificate} from '../certificates/certificate.ts';
import {fromBase64} from '../encoding/base64.ts';
import type {Bytes} from '../encoding/bytes.ts';
import {CardsignError, messageOf} from '../errors.ts';
import {ENROLMENT_LIMITS} from './limits.ts';

export type Value = asn1.AsnType | undefined;

const CONTEXT = 3;
const LONGEST_OID = 64;
const PEM_BLOCK = /-----BEGIN [^\r\n-]{1,40}-----([^-]*)-----END /g;

/** Gives `read` each PEM block of the text, or else the whole as base64. Any fault becomes one that names `what`. */
export function readEncoded<T>(what: string, text: string, read: (values: asn1.AsnType[]) => T): T {
  const {encodedLength, certificates} = ENROLMENT_LIMITS;
  if (text.length > encodedLength) {
    throw new CardsignError('too-large', `${what} has ${text.length} characters; the limit is ${encodedLength}.`);
  }
  try {
    const blocks = Array.from(text.matchAll(PEM_BLOCK), ([, body = '']) => body);
    if (blocks.length > certificates) throw new Error(`it has over ${certificates} parts`);
    if (blocks.length < text.split('-----BEGIN ').length - 1) throw new Error('a PEM block is damaged or cut short');
    return read((blocks.length > 0 ? blocks : [text]).map((block) => decode(fromLooseBase64(block))));
  } catch (cause) {
    throw new CardsignError('invalid-data', `${what} cannot be used: ${messageOf(cause).replace(/\.$/, '')}.`, {cause});
  }
}

function fromLooseBase64(text: string): Bytes {
  const digits = text.replace(/\s+/g, '').replace(/={1,2}$/, '');
  try {
    return fromBase64(digits.padEnd(4 * Math.ceil(digits.length / 4), '='));
  } catch (cause) {
    throw new Error('it is neither base64 nor PEM', {cause});
  }
}

function decode(bytes: Bytes): asn1.AsnType {
  if (bytes.length === 0) throw new Error('it is empty');
  const {offset, result} = asn1.fromBER(bytes, {maxDepth: ENROLMENT_LIMITS.depth, maxNodes: ENROLMENT_LIMITS.values});
  if (offset < 0) throw new Error(`it is not ASN.1 within the limits (${result.error})`);
  if (offset < bytes.length) throw new Error('something follows its end');
  return result;
}

export function expectType<T>(value: Value, type: new () => T): T {
  if (!(value instanceof type)) throw new Error('a field is missing or of the wrong type');
  return value;
}

export function membersOf(value: Value): asn1.AsnType[] {
  return expectType(value, asn1.Constructed).valueBlock.value;
}

export function hasTag(value: Value, tagNumber: number): boolean {
  return value?.idBlock.tagClass === CONTEXT && value.idBlock.tagNumber === tagNumber;
}

/** The library takes long to print a long one. */
export function oidOf(value: Value): string {
  const identifier = expectType(value, asn1.ObjectIdentifier);
  if (identifier.blockLength > LONGEST_OID) throw new Error('an identifier in it is too long');
  return identifier.getValue();
}

export function octetsOf(value: Value): Bytes {
  return new Uint8Array(expectType(value, asn1.OctetString).getValue());
}

/** From its own bytes: one that is written anew may lose its signature. */
export function certificateOf(value: Value): Certificate {
  const der = new Uint8Array(expectType(value, asn1.Sequence).valueBeforeDecodeView);
  const limit = ENROLMENT_LIMITS.certificateBytes;
  if (der.length > limit) throw new Error(`a certificate has ${der.length} bytes; the limit is ${limit}`);
  return parseCertificate(der);
}
