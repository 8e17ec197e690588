import * as v from 'valibot';
import type {CardsState, WatchCards} from '../../../core/messages/own/cards.ts';
import {rankKeys} from '../../consent/offers.ts';
import {showToken} from '../../consent/token-offer.ts';
import {watchInventory, type Availability} from '../../host/inventory.ts';
import {anySignature} from '../any-signature.ts';
import {defineOwnRequest} from '../request.ts';

async function describe(availability: Availability): Promise<CardsState> {
  if (availability.host !== 'ready') {
    const host = availability.host === 'restarting' ? 'starting' : availability.host;
    return {host, cards: [], problems: [], complete: false};
  }
  const {tokens, problems, complete} = availability.inventory;
  const offers = (await rankKeys(availability.inventory, anySignature())).map(({offer}) => offer);
  const cards = tokens
    // Some middleware shows its CA certificates as a token, which is nobody's card.
    .filter(({keys, caCertificates}) => keys.length > 0 || caCertificates.length === 0)
    .map((card) => ({...showToken(card), offers: offers.filter(({token}) => token.id === card.id)}));
  return {host: 'ready', cards, problems, complete};
}

export const request = defineOwnRequest<WatchCards>('watchCards', v.null(), (_params, {host, signal, update}) => {
  const {promise, resolve, reject} = Promise.withResolvers<null>();
  let describing = Promise.resolve();
  watchInventory(host, signal, (availability) => {
    describing = describing.then(async () => update(await describe(availability))).catch(reject);
  }).then(() => resolve(null), reject);
  return promise;
});
