import {randomBytes} from 'node:crypto';

/** 264 random bits in 44 characters, which is the least that a login takes. Safe in a URL, a form and HTML. */
export function createNonce(): string {
  return randomBytes(33).toString('base64url');
}
