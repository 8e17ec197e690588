import {CKA} from './constants.ts';
import {CK_ULONG, encode} from './types.ts';

export type Attributes = Partial<Record<keyof typeof CKA, boolean | number | string | Uint8Array>>;

function bytesOf(value: boolean | number | string | Uint8Array): Buffer {
  if (typeof value === 'boolean') return Buffer.of(Number(value));
  return typeof value === 'number' ? encode(CK_ULONG, value) : Buffer.from(value);
}

/** The two arguments by which PKCS#11 takes attributes. */
export function template(attributes: Attributes): [{type: number; value: Buffer; length: number}[], number] {
  const entries = Object.entries(attributes).map(([name, given]) => {
    const value = bytesOf(given);
    return {type: CKA[name as keyof typeof CKA], value, length: value.length};
  });
  return [entries, entries.length];
}
