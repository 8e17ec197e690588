import {matchesCriteria, type Criteria} from '../../../core/keys/criteria.ts';
import {isThumbprint} from '../../../core/keys/public-key.ts';
import type {GrantedSecret, SecretOffer} from '../../../core/keys/secrets.ts';
import type {Inventory, Token} from '../../../core/messages/host.ts';
import {isSecretAlgorithm, SECRET_ALGORITHM_NAMES, type SecretAlgorithm} from '../../../core/secrets/algorithms.ts';
import {isSecretPattern} from '../../../core/secrets/names.ts';
import {showToken} from '../../consent/token-offer.ts';
import {describeSecret} from './key-info.ts';

const MAX_HIDDEN_ROWS = 4;

/** Whether the key is temporary is decided by the grant. */
export function secretMatches(criteria: Criteria, name: string, algorithm: SecretAlgorithm): boolean {
  return matchesCriteria(criteria, {info: describeSecret(name, algorithm, criteria.temporary ?? false)});
}

/** The algorithms that would match, whatever the secret's name. */
export function wantedAlgorithms(criteria: Criteria): SecretAlgorithm[] {
  const nameless = {...criteria, name: undefined, ids: undefined};
  return SECRET_ALGORITHM_NAMES.filter((algorithm) => secretMatches(nameless, '', algorithm));
}

function couldBeSecret(criteria: Criteria): boolean {
  return wantedAlgorithms(criteria).length > 0;
}

function listedOffers(token: Token, criteria: Criteria): SecretOffer[] {
  return (token.secrets ?? []).flatMap(({name, algorithms}) => {
    const algorithm = algorithms.filter(isSecretAlgorithm).find((one) => secretMatches(criteria, name, one));
    return algorithm ? {id: `${token.id}/secret/${name}`, name, algorithm, hidden: false, token: showToken(token)} : [];
  });
}

/** Only a query that gives a name or an id reaches private objects, so that the row can say what would be given. */
function hiddenOffers(token: Token, criteria: Criteria, granted: string[]): SecretOffer[] {
  if (!token.mayHideSecrets || !couldBeSecret(criteria)) return [];
  const known = [...granted, ...(token.secrets ?? []).map(({name}) => name)];
  // The id of a key pair is not worth a search of the token.
  const patterns = criteria.name === undefined ? criteria.ids?.filter((id) => !isThumbprint(id)) : [criteria.name];
  return [...new Set(patterns)]
    .filter((name) => isSecretPattern(name) && !known.includes(name))
    .slice(0, MAX_HIDDEN_ROWS)
    .map((name) => ({id: `${token.id}/hidden/${name}`, name, hidden: true, token: showToken(token)}));
}

/** The rows of the chooser: the secrets that are known to be there, then those that may be. */
export function secretOffers({tokens}: Inventory, criteria: Criteria, granted: GrantedSecret[]): SecretOffer[] {
  // A granted name keeps its key: another algorithm or token would give another key under the same id.
  const names = granted.map(({name}) => name);
  return [
    ...tokens.flatMap((token) => listedOffers(token, criteria)).filter(({name}) => !names.includes(name)),
    ...tokens.flatMap((token) => hiddenOffers(token, criteria, names)),
  ];
}
