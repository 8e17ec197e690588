/** What enrolment writes beyond the values of CMS. */
import {BitString, Boolean as AsnBoolean, Utf8String} from 'asn1js';
import {encode} from '../cms/der.ts';
import type {Bytes} from '../encoding/bytes.ts';

const CONTEXT = 0x80;
const CONSTRUCTED = 0x20;

export const TRUE = encode(new AsnBoolean({value: true}));

export function bits(valueHex: Bytes, unusedBits = 0): Bytes {
  return encode(new BitString({valueHex, unusedBits}));
}

export function utf8String(value: string): Bytes {
  return encode(new Utf8String({value}));
}

/** `[tagNumber] IMPLICIT`: the value under another tag. */
export function implicit(tagNumber: number, value: Bytes): Bytes {
  return value.with(0, CONTEXT | ((value[0] ?? 0) & CONSTRUCTED) | tagNumber);
}
