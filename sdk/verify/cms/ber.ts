/** Steps through asn1js's tree, which keeps each value's own bytes: a signature covers those, not a new encoding. */
import * as asn1 from 'asn1js';
import type {Bytes} from '../../../core/encoding/bytes.ts';
import {VerificationError} from '../errors.ts';

export type Value = asn1.AsnType | undefined;

const CONTEXT = 3;

export function notCms(why: string): VerificationError {
  return new VerificationError('malformed', `This is not a CMS signature: ${why}.`);
}

export function membersOf(value: Value): asn1.AsnType[] {
  if (!(value instanceof asn1.Constructed)) throw notCms('a part of it is missing');
  return value.valueBlock.value;
}

export function hasTag(value: Value, tagNumber: number): boolean {
  return value?.idBlock.tagClass === CONTEXT && value.idBlock.tagNumber === tagNumber;
}

/** The members of `[tagNumber]` among these values, if it is there. */
export function tagged(values: Value[], tagNumber: number): asn1.AsnType[] | undefined {
  const found = values.find((value) => hasTag(value, tagNumber));
  return found && membersOf(found);
}

export function oidOf(value: Value): string {
  if (!(value instanceof asn1.ObjectIdentifier)) throw notCms('an identifier is missing');
  return value.getValue();
}

/** A signer that streams writes its content in pieces. */
export function octetsOf(value: Value): Buffer {
  if (!(value instanceof asn1.OctetString)) throw notCms('a string of bytes is missing');
  const {value: pieces, valueHexView} = value.valueBlock;
  return Buffer.concat(value.idBlock.isConstructed ? pieces.map(octetsOf) : [valueHexView]);
}

export function encodingOf(value: Value): Bytes {
  if (!value) throw notCms('a part of it is missing');
  return new Uint8Array(value.valueBeforeDecodeView);
}
