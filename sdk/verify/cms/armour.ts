import {notCms} from './ber.ts';

const PEM = /-----BEGIN (?:CMS|PKCS7|PKCS #7 SIGNED DATA)-----([^-]*)-----END /;
const MIME_HEADERS = /^(?:MIME-Version|Content-Type):.{0,4096}?(\r?\n)\1/is;

export interface Unwrapped {
  ber: Buffer;
  /** The first part of a `multipart/signed` message. */
  content?: Buffer;
}

/** The length of a SignedData takes more than one byte, so text that begins with "0" is not mistaken for one. */
export function isBinary(bytes: Uint8Array): boolean {
  return bytes[0] === 0x30 && (bytes[1] ?? 0) >= 0x80;
}

function decode(base64: string): Buffer {
  if (/[^\w+/=\s]/.test(base64)) throw notCms('it is not DER, PEM, base64 or S/MIME');
  return Buffer.from(base64, 'base64');
}

/** S/MIME is what `openssl cms` writes by default. A message that a mail program has rewritten is not mended. */
function fromMime(text: string, headers: string, lineEnd: string): Unwrapped {
  const boundary = /boundary="([^"]+)"/i.exec(headers)?.[1];
  if (!boundary) return {ber: decode(text.slice(headers.length))};
  const [, content, signature = '', end] = text.split(`${lineEnd}--${boundary}`, 5);
  const partHeaders = MIME_HEADERS.exec(signature.slice(lineEnd.length))?.[0];
  if (!content || !partHeaders || !end?.startsWith('--')) throw notCms('its message does not have two parts');
  return {
    ber: decode(signature.slice(lineEnd.length + partHeaders.length)),
    content: Buffer.from(content.slice(lineEnd.length), 'latin1'),
  };
}

export function unwrap(bytes: Buffer): Unwrapped {
  if (isBinary(bytes)) return {ber: bytes};
  const text = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  const [headers, lineEnd = ''] = MIME_HEADERS.exec(text) ?? [];
  return headers ? fromMime(text, headers, lineEnd) : {ber: decode(PEM.exec(text)?.[1] ?? text)};
}
