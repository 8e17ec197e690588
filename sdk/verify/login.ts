/** Web eID's authentication token. */
import {createHash} from 'node:crypto';
import {LIMITS} from '../../core/limits.ts';
import {algorithmNamed, jwaHolds} from './algorithms.ts';
import {VerificationError} from './errors.ts';
import {badOption, checkLength, expectedNonce, expectedOrigin, quote} from './expectations.ts';
import {readClaimant, trustClaimant, type Verified} from './signer.ts';
import {loadTrust, type Trust} from './trust.ts';

export interface LoginOptions extends Trust {
  /** Your site, such as `https://example.com`. */
  origin: string;
  /** From your own session store, never from the request. `undefined`, as from an empty session, matches nothing. */
  nonce: string | undefined;
}

const MIN_NONCE_LENGTH = 44;
const MAX_TOKEN_LENGTH = 64 * 1024;
/** Later minor versions only add members. */
const FORMAT = /^web-eid:1(?:\.\d+)?$/;

function membersOf(token: unknown): Record<string, unknown> {
  if (typeof token !== 'string') return {...(token as object)};
  checkLength('The login token', token.length, MAX_TOKEN_LENGTH);
  try {
    return {...(JSON.parse(token) as object)};
  } catch {
    throw new VerificationError('malformed', 'The login token is not JSON.');
  }
}

function bytesOf(members: Record<string, unknown>, name: string): Uint8Array<ArrayBuffer> {
  const text = members[name];
  if (typeof text !== 'string') throw new VerificationError('malformed', `The login token has no ${name}.`);
  checkLength(`The login token's ${name}`, text.length, MAX_TOKEN_LENGTH);
  return new Uint8Array(Buffer.from(text, 'base64'));
}

/** Checks what `crypto.authenticate` gave, as an object or as JSON. It resolves only if everything holds. */
export async function verifyLogin(token: string | object, options: LoginOptions): Promise<Verified> {
  const trust = loadTrust(options);
  const origin = expectedOrigin(options.origin);
  const nonce = expectedNonce(options.nonce);
  if (nonce.length < MIN_NONCE_LENGTH || nonce.length > LIMITS.loginNonceLength) {
    throw badOption(
      `A login's nonce has ${MIN_NONCE_LENGTH} to ${LIMITS.loginNonceLength} characters. Use createNonce.`,
    );
  }

  const members = membersOf(token);
  if (typeof members.format !== 'string' || !FORMAT.test(members.format)) {
    throw new VerificationError('malformed', `The login token's format is ${quote(members.format)}, not web-eid:1.0.`);
  }
  const algorithm = algorithmNamed(members.algorithm);
  const {hash, jwa} = algorithm;
  if (!hash) throw new VerificationError('unsupported-algorithm', `A login token cannot use ${jwa}.`);
  const claimant = readClaimant(bytesOf(members, 'unverifiedCertificate'), []);

  const signed = Buffer.concat([origin, nonce].map((text) => createHash(hash).update(text).digest()));
  if (!jwaHolds(algorithm, claimant.key, signed, bytesOf(members, 'signature'))) {
    // The token carries neither the origin nor the nonce, so which is wrong cannot be told.
    throw new VerificationError('bad-signature', `The token is not this certificate's for ${origin} and this nonce.`);
  }
  return trustClaimant(claimant, 'logging in', trust);
}
