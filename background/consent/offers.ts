import {listCandidates, type Candidate} from '../../core/keys/candidates.ts';
import type {Unsuitability} from '../../core/keys/description.ts';
import type {Inventory} from '../../core/messages/host.ts';
import type {KeyOffer} from '../../core/messages/window.ts';
import {dutyConflict, type Duty} from '../keys/cards/duties.ts';
import {allowsIssuer, loadPolicy} from '../sites/policy.ts';
import {showToken} from './token-offer.ts';

export type Verdict<Fit> = Fit | {unsuitable: Unsuitability};

/** Which keys suit a request. `Fit` is what the request learns in judging one, such as the algorithm to use. */
export interface KeyCriteria<Fit extends object> {
  /** Rules out the keys that have served the other duty. */
  duty?: Duty;
  judge(candidate: Candidate): Verdict<Fit>;
  /** Best first. */
  compare(a: Candidate, b: Candidate): number;
}

export interface RankedKey {
  candidate: Candidate;
  offer: KeyOffer;
}

function toOffer<Fit extends object>({id, description, token}: Candidate, verdict: Verdict<Fit>): KeyOffer {
  return {
    id,
    key: description,
    token: showToken(token),
    unsuitable: 'unsuitable' in verdict ? verdict.unsuitable : undefined,
  };
}

/** Every key of the inventory: the suitable ones first, and the best of them at the top. Policy overrules the request. */
export async function rankKeys<Fit extends object>(
  inventory: Inventory,
  criteria: KeyCriteria<Fit>,
): Promise<RankedKey[]> {
  const policy = await loadPolicy();
  async function judge(candidate: Candidate): Promise<Verdict<Fit>> {
    if (!allowsIssuer(policy, candidate)) return {unsuitable: 'issuer-not-allowed'};
    const verdict = criteria.judge(candidate);
    if (!criteria.duty || 'unsuitable' in verdict) return verdict;
    const unsuitable = await dutyConflict(candidate.description.id, criteria.duty);
    return unsuitable ? {unsuitable} : verdict;
  }
  const standing = ({offer}: RankedKey): number => (offer.unsuitable ? 2 : offer.token.pin.tries === 'locked' ? 1 : 0);
  const candidates = await listCandidates(inventory);
  const keys = await Promise.all(
    candidates.map(async (candidate) => ({candidate, offer: toOffer(candidate, await judge(candidate))})),
  );
  return keys.sort((a, b) => standing(a) - standing(b) || criteria.compare(a.candidate, b.candidate));
}
