/** Short names for asn1js's values, so that a structure reads as it does in its RFC. */
import * as asn1 from 'asn1js';
import {concatBytes, type Bytes} from '../encoding/bytes.ts';

export type Value = asn1.AsnType;

export function encode(value: Value): Bytes {
  return new Uint8Array(value.toBER());
}

/** What is encoded already goes in byte for byte: a certificate that is written anew may lose its signature. */
export function encoded(der: Bytes): Value {
  return new asn1.RawData({data: der}) as unknown as Value;
}

export function oid(value: string): Value {
  return new asn1.ObjectIdentifier({value});
}

export function integer(value: number): Value {
  return new asn1.Integer({value});
}

export function octets(valueHex: Bytes): Value {
  return new asn1.OctetString({valueHex});
}

export function sequence(...value: Value[]): Value {
  return new asn1.Sequence({value});
}

export function set(...value: Value[]): Value {
  return new asn1.Set({value});
}

/** `[tagNumber]`, constructed. */
export function tagged(tagNumber: number, ...value: Value[]): Value {
  return new asn1.Constructed({idBlock: {tagClass: 3, tagNumber}, value});
}

/** DER wants the members of a SET OF in the order of their encodings. */
export function sorted(values: Value[]): Value[] {
  return values.map(encode).sort(compareBytes).map(encoded);
}

function compareBytes(a: Bytes, b: Bytes): number {
  const index = a.findIndex((byte, at) => byte !== b[at]);
  return index < 0 ? a.length - b.length : (a[index] ?? 0) - (b[index] ?? 0);
}

/** An encoding with a gap of `size` bytes, for content that is too large to copy into it. */
export interface Frame {
  before: Bytes;
  size: number;
  after: Bytes;
}

/** Puts a frame inside the empty value `outer`, between its siblings. */
export function nest(outer: Value, inner: Frame, first: Value[] = [], last: Value[] = []): Frame {
  const before = concatBytes(...first.map(encode), inner.before);
  const after = concatBytes(inner.after, ...last.map(encode));
  outer.lenBlock.length = before.length + inner.size + after.length;
  const header = [outer.idBlock, outer.lenBlock].map((block) => new Uint8Array(block.toBER()));
  return {before: concatBytes(...header, before), size: inner.size, after};
}
