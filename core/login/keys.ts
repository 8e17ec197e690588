import {toSignatureAlgorithm} from '../algorithms/signature.ts';
import type {CaName} from '../certificates/ca-name.ts';
import type {Candidate} from '../keys/candidates.ts';
import {allowsLogin} from '../keys/purpose.ts';
import {compareForSigning, judgeForSigning, type SigningVerdict} from '../keys/suitability.ts';

/** Of those that Web eID knows, one for each curve and each RSA padding. It has none for Ed25519. */
const ALGORITHMS = ['ES256', 'ES384', 'ES512', 'RS256', 'PS256'].map(toSignatureAlgorithm);

/** A login shows the person no document, so the slot that is kept for signing documents is never used for one. */
export function judgeForLogin(candidate: Candidate, issuers: readonly CaName[], now: number): SigningVerdict {
  const verdict = judgeForSigning(candidate, {algorithms: ALGORITHMS, issuers, now});
  if ('unsuitable' in verdict) return verdict;
  const {key, certificate} = candidate;
  return key.role !== 'signature' && certificate && allowsLogin(certificate) ? verdict : {unsuitable: 'not-for-login'};
}

function rank({description: {purpose}}: Candidate): number {
  return purpose === 'authentication' ? 0 : purpose === 'general' ? 1 : 2;
}

/** Sorts the best key for a login first. */
export function compareForLogin(a: Candidate, b: Candidate): number {
  return rank(a) - rank(b) || compareForSigning(a, b);
}
