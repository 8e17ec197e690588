import {LIMITS} from '../../../core/limits.ts';
import {algorithmNamed, jwaHolds} from '../algorithms.ts';
import {VerificationError} from '../errors.ts';
import {badOption, checkLength, expectedNonce, expectedOrigin, quote, toBuffer} from '../expectations.ts';
import {trustClaimant, type Claimant, type Verified} from '../signer.ts';
import {loadTrust, type Trust} from '../trust.ts';
import {claimantOf} from './claimant.ts';
import {decodePart, headerOf, readJws, type JwsParts} from './read.ts';

export interface JwsOptions extends Trust {
  /** Your site, such as `https://example.com`. */
  origin: string;
  /** Leave it out for no check. Present but `undefined`, as from an empty session, it matches nothing. */
  nonce?: string;
  /** The most seconds since signing: 600 by default, `Infinity` for a stored signature. */
  maxAge?: number;
  /** The data of a detached JWS. An attached one must carry the same. */
  payload?: Uint8Array | string;
}

export interface VerifiedJws extends Verified {
  payload: Uint8Array;
  /** As what the signer was shown the payload. */
  mediaType: string | undefined;
  algorithm: string;
  origin: string;
  nonce: string | undefined;
  /** By the signer's clock. */
  signedAt: Date;
}

const DEFAULT_MAX_AGE = 600;
/** In seconds: how far the signer's clock may be ahead. */
const CLOCK_TOLERANCE = 300;

interface Opened {
  header: Record<string, unknown>;
  claimant: Claimant;
  payload: Uint8Array;
}

function open(parts: JwsParts, given: Buffer | undefined): Opened {
  const header = headerOf(parts);
  const algorithm = algorithmNamed(header.alg);
  const claimant = claimantOf(header);
  const encoded = parts.payload || (given?.toString('base64url') ?? '');
  // A copy, since a small Buffer shares its memory with others.
  const payload = new Uint8Array(decodePart(encoded));
  if (jwaHolds(algorithm, claimant.key, Buffer.from(`${parts.protected}.${encoded}`), decodePart(parts.signature))) {
    return {header, claimant, payload};
  }
  if (!parts.payload && !given) throw new VerificationError('payload-missing', 'The signed data must be given too.');
  throw new VerificationError('bad-signature', 'The signature does not match the data and the certificate.');
}

function signingTime(iat: unknown, maxAge: number, now: number): Date {
  const signedAt = new Date(typeof iat === 'number' ? iat * 1000 : NaN);
  const age = Math.floor((now - signedAt.getTime()) / 1000);
  if (Number.isNaN(age)) throw new VerificationError('malformed', "The JWS's header has no time in iat.");
  if (age > maxAge) throw new VerificationError('iat-stale', `The signature is ${age} s old; maxAge is ${maxAge}.`);
  if (-age > CLOCK_TOLERANCE) {
    throw new VerificationError(
      'iat-future',
      `The signature is dated ${-age} s from now. The signer's clock may be wrong.`,
    );
  }
  return signedAt;
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** Checks what `crypto.signData` gave. It resolves only if everything holds. */
export async function verifyJws(jws: string | object, options: JwsOptions): Promise<VerifiedJws> {
  const trust = loadTrust(options);
  const {maxAge = DEFAULT_MAX_AGE} = options;
  const origin = expectedOrigin(options.origin);
  if (typeof maxAge !== 'number' || !(maxAge >= 0)) throw badOption('maxAge must be a number of seconds.');
  const given = options.payload === undefined ? undefined : toBuffer('payload', options.payload);
  checkLength('The payload', given?.length ?? 0, LIMITS.jwsBytes);

  const {header, claimant, payload} = open(readJws(jws), given);
  if (given?.equals(payload) === false) throw new VerificationError('wrong-payload', 'Other data was signed.');
  if (header.origin !== origin) {
    throw new VerificationError('wrong-origin', `The signature was made for ${quote(header.origin)}, not ${origin}.`);
  }
  if ('nonce' in options && header.nonce !== expectedNonce(options.nonce)) {
    throw new VerificationError('wrong-nonce', 'The signature does not carry the nonce that is expected.');
  }
  return {
    ...(await trustClaimant(claimant, 'signing', trust)),
    payload,
    mediaType: textOf(header.cty),
    algorithm: String(header.alg),
    origin,
    nonce: textOf(header.nonce),
    signedAt: signingTime(header.iat, maxAge, trust.time),
  };
}
