import type {KeyCriteria} from '../consent/offers.ts';
import {signingCriteria, type SigningFit} from '../signing/criteria.ts';

/** One for each kind of key. */
const ALGORITHMS = ['ES256', 'ES384', 'ES512', 'RS256', 'PS256', 'Ed25519'];

/** Suits every key that some site could have a signature from. A signature that never leaves commits the key to no duty. */
export function anySignature(): KeyCriteria<SigningFit> {
  return {...signingCriteria({algorithm: ALGORITHMS, issuers: []}, []), duty: undefined};
}
