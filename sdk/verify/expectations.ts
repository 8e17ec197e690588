/** What a site says it expects. A slip here must stop the call, never switch a check off. */
import {VerificationError} from './errors.ts';

export function badOption(message: string): VerificationError {
  return new VerificationError('invalid-options', message);
}

/** As a browser writes it: `https://Example.com:443/` is `https://example.com`. */
export function expectedOrigin(origin: unknown): string {
  const url = typeof origin === 'string' && URL.canParse(origin) ? new URL(origin) : undefined;
  if (url && url.href === `${url.origin}/`) return url.origin;
  throw badOption('origin is required: the scheme, host and port of your site, such as "https://example.com".');
}

/** An empty session gives `undefined`, which must not come to mean that any nonce will do. */
export function expectedNonce(nonce: unknown): string {
  if (typeof nonce === 'string' && nonce !== '') return nonce;
  throw new VerificationError('wrong-nonce', 'No nonce is expected: it was used, has expired or was never issued.');
}

export function toBuffer(what: string, data: unknown): Buffer {
  if (typeof data === 'string') return Buffer.from(data);
  if (ArrayBuffer.isView(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  if (data instanceof ArrayBuffer) return Buffer.from(data);
  throw badOption(`${what} must be a Uint8Array or a string.`);
}

export function checkLength(what: string, length: number, limit: number): void {
  if (length > limit) throw new VerificationError('too-large', `${what} has ${length} bytes; the limit is ${limit}.`);
}

/** Keeps a stranger's text short and on one line in a message, which may go to a log. */
export function quote(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 100)) : 'nothing';
}
