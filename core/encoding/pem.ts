import {toBase64} from './base64.ts';

export function toPem(label: string, der: Uint8Array): string {
  return `-----BEGIN ${label}-----\n${toBase64(der).replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`;
}

/** Base64 in 64 columns with CRLF between the lines, as NSS wrote it. */
export function toBase64Lines(der: Uint8Array): string {
  return toBase64(der).replace(/.{64}(?=.)/g, '$&\r\n');
}
