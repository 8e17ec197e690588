/** The chooser's rows for keys on cards: one for each key, with all the certificates that a site would get. */
import {identityOf} from '../../../core/certificates/identity.ts';
import type {Candidate} from '../../../core/keys/candidates.ts';
import {matchesCriteria, type Criteria} from '../../../core/keys/criteria.ts';
import type {Unsuitability} from '../../../core/keys/description.ts';
import {encryptionSchemeOf} from '../../../core/keys/encryption.ts';
import {compareForSigning} from '../../../core/keys/suitability.ts';
import type {Inventory} from '../../../core/messages/host.ts';
import type {KeyOffer} from '../../../core/messages/window.ts';
import {rankKeys} from '../../consent/offers.ts';
import {toGrantedKey} from './card-grant.ts';
import {describeCardKey} from './card-info.ts';
import type {GrantedCardKey} from './grant.ts';

export interface CardChoice {
  offer: KeyOffer;
  key: GrantedCardKey;
}

/** A key that decrypts is still of use when its certificate has run out. */
function objectionTo(candidate: Candidate, criteria: Criteria): Unsuitability | undefined {
  const key = describeCardKey([candidate], criteria.temporary ?? false);
  if (key.info.usages.length === 0) return 'cannot-sign';
  if (!matchesCriteria({...criteria, issuers: undefined}, key)) return 'not-requested';
  if (!matchesCriteria(criteria, key)) return candidate.certificate ? 'wrong-issuer' : 'no-certificate';
  const {certificate} = candidate;
  if (!certificate || (criteria.operation !== 'sign' && encryptionSchemeOf(candidate))) return undefined;
  if (Date.now() > certificate.notAfter) return 'expired';
  return Date.now() < certificate.notBefore ? 'not-yet-valid' : undefined;
}

/** Best first. The card authentication key (PIV 9E) works without a PIN, and is never among them. */
export async function cardChoices(inventory: Inventory, criteria: Criteria): Promise<CardChoice[]> {
  const ranked = await rankKeys(inventory, {
    judge(candidate): object {
      const unsuitable = objectionTo(candidate, criteria);
      return unsuitable ? {unsuitable} : {};
    },
    compare: compareForSigning,
  });
  return [...Map.groupBy(ranked, ({offer}) => offer.key.id).values()].flatMap((rows) => {
    const [best, ...rest] = rows;
    if (!best || rows.some(({offer}) => offer.key.purpose === 'card-authentication')) return [];
    const others = rest.filter(({offer}) => offer.unsuitable !== 'issuer-not-allowed').map(({candidate}) => candidate);
    const identities = [best.candidate, ...others].flatMap(({certificate}) =>
      certificate ? identityOf(certificate) : [],
    );
    return {offer: {...best.offer, identities}, key: toGrantedKey([best.candidate, ...others])};
  });
}
