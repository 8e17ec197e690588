import {base64, base64urlnopad, hex} from '@scure/base';
import type {Bytes} from './bytes.ts';

/** Uint8Array in current browsers. Node 20 lacks the method. */
interface NativeEncoder extends Uint8Array {
  toBase64?(options?: {alphabet: 'base64url'; omitPadding: boolean}): string;
}

export function toBase64(bytes: Uint8Array): string {
  return (bytes as NativeEncoder).toBase64?.() ?? base64.encode(bytes);
}

export function fromBase64(text: string): Bytes {
  return base64.decode(text) as Bytes;
}

export function toBase64Url(bytes: Uint8Array): string {
  return (
    (bytes as NativeEncoder).toBase64?.({alphabet: 'base64url', omitPadding: true}) ?? base64urlnopad.encode(bytes)
  );
}

export function fromBase64Url(text: string): Bytes {
  return base64urlnopad.decode(text) as Bytes;
}

export function toHex(bytes: Uint8Array): string {
  return hex.encode(bytes);
}

export function fromHex(text: string): Bytes {
  return hex.decode(text) as Bytes;
}
