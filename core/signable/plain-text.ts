import {CardsignError} from '../errors.ts';

/**
 * Every control character but tab, line feed, form feed and carriage return. What TLS and SSH sign has lengths with
 * zero bytes, and DER has the tag 0x06 before each OID, so none of them can do without one.
 */
const CONTROL = /(?![\t\n\f\r])\p{Cc}/u;

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', {fatal: true, ignoreBOM: true}).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Stricter than a document for `signData`, whose bytes are wrapped in a JWS before the card signs them. */
export function readPlainText(bytes: Uint8Array, what: string): string {
  const text = decodeUtf8(bytes);
  if (text === undefined || CONTROL.test(text)) {
    throw new CardsignError(
      'invalid-data',
      `${what} is not UTF-8 text without control characters. A card key signs only what the person can read.`,
    );
  }
  return text;
}
