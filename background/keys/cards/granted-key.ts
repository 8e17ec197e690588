import {fromBase64} from '../../../core/encoding/base64.ts';
import type {Candidate} from '../../../core/keys/candidates.ts';
import {parsePublicKey, type PublicKey} from '../../../core/keys/public-key.ts';
import type {Verdict} from '../../consent/offers.ts';
import type {Caller} from '../../page/caller.ts';
import {findGrant, grantRevoked} from '../grants/store.ts';

/** What is known of a granted key before its card is at hand. */
export interface CardKey {
  id: string;
  publicKey: PublicKey;
}

export async function grantedCardKey(caller: Caller, id: string): Promise<CardKey> {
  const grant = await findGrant(caller, id);
  if (grant?.kind !== 'card') throw grantRevoked();
  return {id, publicKey: parsePublicKey(fromBase64(grant.key.publicKey))};
}

/** Of any other key, the person need only know that it is not the one. */
export function onlyKey<Fit>(
  {id}: CardKey,
  judge: (candidate: Candidate) => Verdict<Fit>,
): (candidate: Candidate) => Verdict<Fit> {
  return (candidate) => (candidate.description.id === id ? judge(candidate) : {unsuitable: 'not-requested'});
}
