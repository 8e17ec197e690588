import {LIMITS} from '../../../core/limits.ts';
import {VerificationError} from '../errors.ts';
import {checkLength} from '../expectations.ts';

/** The payload is empty where it is detached. An unprotected header is dropped: anyone can write one. */
export interface JwsParts {
  protected: string;
  payload: string;
  signature: string;
}

/** Base64 adds a third. */
const MAX_HEADER = Math.ceil((LIMITS.jwsHeaderBytes * 4) / 3);
const MAX_LENGTH = Math.ceil((LIMITS.jwsBytes * 4) / 3) + 2 * MAX_HEADER;

function notJws(why: string): VerificationError {
  return new VerificationError('malformed', `This is not a JWS: ${why}.`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw notJws('its JSON is broken');
  }
}

function fromText(jws: string): unknown {
  checkLength('The JWS', jws.length, MAX_LENGTH);
  const text = jws.trim();
  if (text.startsWith('{')) return parseJson(text);
  const parts = text.split('.', 4);
  if (parts.length !== 3) throw notJws('it is neither JSON nor three parts with full stops between them');
  return {protected: parts[0], payload: parts[1], signature: parts[2]};
}

function membersOf(value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || value === null) throw notJws('a JSON object is missing');
  return value as Record<string, unknown>;
}

/** Takes the compact, the flattened and, with one signature, the general form (RFC 7515, 7). */
export function readJws(jws: unknown): JwsParts {
  const outer = membersOf(typeof jws === 'string' ? fromText(jws) : jws);
  const {payload = '', signatures = [outer]} = outer;
  if (!Array.isArray(signatures) || signatures.length !== 1) throw notJws('it must have exactly one signature');
  const {protected: header, signature} = membersOf(signatures[0]);
  if (typeof header !== 'string' || typeof payload !== 'string' || typeof signature !== 'string') {
    throw notJws('its protected header, payload and signature must be strings');
  }
  checkLength("The JWS's header", header.length, MAX_HEADER);
  checkLength('The JWS', header.length + payload.length + signature.length, MAX_LENGTH);
  return {protected: header, payload, signature};
}

/** Node's decoder skips what it does not know, so the text must be what the bytes would be written as. */
export function decodePart(text: string): Buffer {
  const bytes = Buffer.from(text, 'base64url');
  if (bytes.toString('base64url') !== text) throw notJws('a part of it is not base64url');
  return bytes;
}

export function headerOf(parts: JwsParts): Record<string, unknown> {
  const header = membersOf(parseJson(decodePart(parts.protected).toString()));
  if ('crit' in header) throw notJws('it has critical header parameters, and none is understood');
  return header;
}
