import * as v from 'valibot';
import {CardsignError} from '../../../core/errors.ts';
import type {Criteria} from '../../../core/keys/criteria.ts';
import {GrantedSecret, type SecretOffer} from '../../../core/keys/secrets.ts';
import type {TokenAccess} from '../../../core/messages/host.ts';
import type {RequestContext} from '../../page/request.ts';
import {listGrants} from '../grants/store.ts';
import {secretMatches, wantedAlgorithms} from './offers.ts';

/** The caller's own keys from the rows that the person picked, which must be of one token. The PIN is checked once. */
export async function deriveSecrets(
  {host, caller}: RequestContext,
  criteria: Criteria,
  offers: SecretOffer[],
  {pin, confirmedLastTry}: Omit<TokenAccess, 'token'>,
  signal: AbortSignal,
): Promise<GrantedSecret[]> {
  const token = offers[0]?.token.id;
  if (token === undefined || offers.some((offer) => offer.token.id !== token)) {
    throw new CardsignError('invalid-argument', 'One PIN unlocks the secrets of one token.');
  }
  const wanted = offers.map(({name, algorithm}) => ({
    name,
    algorithms: algorithm ? [algorithm] : wantedAlgorithms(criteria),
  }));
  const params = {token, pin, confirmedLastTry, origin: caller.site.origin, wanted};
  const {secrets} = await host.call('deriveSecrets', params, {signal});

  // A wildcard may reach a secret that the site has already, perhaps for another algorithm.
  const held = (await listGrants(caller)).map(({id}) => id);
  const fresh = v
    .parse(v.array(GrantedSecret), secrets)
    .filter(({name, algorithm}) => !held.includes(name) && secretMatches(criteria, name, algorithm));
  if (fresh.length === 0) throw new CardsignError('no-usable-key', 'The token holds no such secret.');
  return fresh;
}
