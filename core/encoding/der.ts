/**
 * Short names for asn1js's types, so that a structure reads as it does in its RFC. Each gives its encoding, and takes its
 * members as encodings: a certificate goes in byte for byte, since one that is written anew may lose its signature.
 */
import * as asn1 from 'asn1js';
import {concatBytes, type Bytes} from './bytes.ts';

/** An encoding with a gap of `size` bytes, for content that is too large to copy into it. */
export interface Frame {
  before: Bytes;
  size: number;
  after: Bytes;
}

const NOTHING = new Uint8Array();
const CONTEXT = 0x80;
const CONSTRUCTED = 0x20;

export function gap(size: number): Frame {
  return {before: NOTHING, size, after: NOTHING};
}

/** Puts a frame inside the empty value `outer`, between its siblings. */
export function nest(outer: Bytes, inner: Frame, first: Bytes[] = [], last: Bytes[] = []): Frame {
  const before = concatBytes(...first, inner.before);
  const after = concatBytes(inner.after, ...last);
  const {lenBlock} = new asn1.Primitive({lenBlock: {length: before.length + inner.size + after.length}});
  const tag = outer.subarray(0, -1);
  return {before: concatBytes(tag, new Uint8Array(lenBlock.toBER()), before), size: inner.size, after};
}

export function encode(value: asn1.AsnType): Bytes {
  return new Uint8Array(value.toBER());
}

/** asn1js takes long over each value, and a batch writes the same few tags and identifiers thousands of times. */
const constants = new Map<string, Bytes>();
/** A page can name identifiers too, in the subject of an enrolment. */
const MOST_CONSTANTS = 256;

function constant(name: string, make: () => asn1.AsnType): Bytes {
  const encoded = constants.get(name) ?? encode(make());
  if (constants.size < MOST_CONSTANTS) constants.set(name, encoded);
  return encoded.slice();
}

function construct(outer: Bytes, members: Bytes[]): Bytes {
  return nest(outer, gap(0), members).before;
}

export const NULL = encode(new asn1.Null());
export const TRUE = encode(new asn1.Boolean({value: true}));

export function oid(value: string): Bytes {
  return constant(value, () => new asn1.ObjectIdentifier({value}));
}

export function integer(value: number | bigint): Bytes {
  return encode(asn1.Integer.fromBigInt(value));
}

export function octets(valueHex: Bytes = NOTHING): Bytes {
  return encode(new asn1.OctetString({valueHex}));
}

export function bits(valueHex: Bytes, unusedBits = 0): Bytes {
  return encode(new asn1.BitString({valueHex, unusedBits}));
}

export function utf8String(value: string): Bytes {
  return encode(new asn1.Utf8String({value}));
}

export function sequence(...members: Bytes[]): Bytes {
  return construct(
    constant('sequence', () => new asn1.Sequence()),
    members,
  );
}

export function set(...members: Bytes[]): Bytes {
  return construct(
    constant('set', () => new asn1.Set()),
    members,
  );
}

/** `[tagNumber]`, constructed. */
export function tagged(tagNumber: number, ...members: Bytes[]): Bytes {
  const outer = constant(`[${tagNumber}]`, () => new asn1.Constructed({idBlock: {tagClass: 3, tagNumber}}));
  return construct(outer, members);
}

/** `[tagNumber] IMPLICIT`: the value under another tag. */
export function implicit(tagNumber: number, value: Bytes): Bytes {
  return value.with(0, CONTEXT | ((value[0] ?? 0) & CONSTRUCTED) | tagNumber);
}

/** DER wants the members of a SET OF in the order of their encodings. */
export function sorted(members: readonly Bytes[]): Bytes[] {
  return members.toSorted((a, b) => {
    const index = a.findIndex((byte, at) => byte !== b[at]);
    return index < 0 ? a.length - b.length : (a[index] ?? 0) - (b[index] ?? 0);
  });
}
