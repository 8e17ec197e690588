import {base64, base64urlnopad, hex} from '@scure/base';
import type {Bytes} from './bytes.ts';

export function toBase64(bytes: Uint8Array): string {
  return base64.encode(bytes);
}

export function fromBase64(text: string): Bytes {
  return base64.decode(text) as Bytes;
}

export function toBase64Url(bytes: Uint8Array): string {
  return base64urlnopad.encode(bytes);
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
