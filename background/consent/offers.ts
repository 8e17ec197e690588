import {listCandidates, type Candidate} from '../../core/keys/candidates.ts';
import type {Unsuitability} from '../../core/keys/description.ts';
import type {Inventory} from '../../core/messages/host.ts';
import type {KeyOffer} from '../../core/messages/window.ts';
import {allowsIssuer, loadPolicy} from '../sites/policy.ts';

export type Verdict<Fit> = Fit | {unsuitable: Unsuitability};

/** Which keys suit a request. `Fit` is what the request learns in judging one, such as the algorithm to use. */
export interface KeyCriteria<Fit extends object> {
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
    token: {id: token.id, kind: token.kind, label: token.label, reader: token.reader, pin: token.pin},
    unsuitable: 'unsuitable' in verdict ? verdict.unsuitable : undefined,
  };
}

/** Every key of the inventory: the suitable ones first, and the best of them at the top. Policy overrules the request. */
export async function rankKeys<Fit extends object>(
  inventory: Inventory,
  criteria: KeyCriteria<Fit>,
): Promise<RankedKey[]> {
  const policy = await loadPolicy();
  const judge = (candidate: Candidate): Verdict<Fit> =>
    allowsIssuer(policy, candidate) ? criteria.judge(candidate) : {unsuitable: 'issuer-not-allowed'};
  const standing = ({offer}: RankedKey): number => (offer.unsuitable ? 2 : offer.token.pin.tries === 'locked' ? 1 : 0);
  return (await listCandidates(inventory))
    .map((candidate) => ({candidate, offer: toOffer(candidate, judge(candidate))}))
    .sort((a, b) => standing(a) - standing(b) || criteria.compare(a.candidate, b.candidate));
}
