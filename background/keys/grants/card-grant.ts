import {toBase64} from '../../../core/encoding/base64.ts';
import {listCandidates, type Candidate} from '../../../core/keys/candidates.ts';
import {labelOf} from '../../../core/keys/description.ts';
import type {Token} from '../../../core/messages/host.ts';
import {allowsIssuer, type Policy} from '../../sites/policy.ts';
import type {GrantedCardKey} from './grant.ts';

/** Stands in for the card, of which a grant keeps nothing. */
const ABSENT_TOKEN: Omit<Token, 'keys'> = {
  id: '',
  kind: 'card',
  label: '',
  pin: {tries: 'unknown', minLength: 0, maxLength: 0, keypad: false},
  caCertificates: [],
};

/** One key with each of its certificates, the best first. */
export type KeyCandidates = [Candidate, ...Candidate[]];

export function certificatesOf(candidates: KeyCandidates): string[] {
  return [...new Set(candidates.flatMap(({certificate}) => (certificate ? toBase64(certificate.der) : [])))];
}

export function toGrantedKey(candidates: KeyCandidates): GrantedCardKey {
  const [{key, description}] = candidates;
  const issuers = candidates.flatMap(({chain}) => chain.slice(1).map(({der}) => toBase64(der)));
  return {
    kind: 'card',
    id: description.id,
    label: labelOf(description),
    key: {...key, certificates: certificatesOf(candidates)},
    caCertificates: [...new Set(issuers)],
  };
}

/** The key with each of its certificates, with no card present. Empty if policy has since ruled out its issuer. */
export async function candidatesOfGrant({key, caCertificates}: GrantedCardKey, policy: Policy): Promise<Candidate[]> {
  const tokens = [{...ABSENT_TOKEN, keys: [key]}];
  const candidates = await listCandidates({tokens, caCertificates, problems: [], complete: true});
  return candidates.filter((candidate) => allowsIssuer(policy, candidate));
}
