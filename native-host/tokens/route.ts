import {CardsignError} from '../../core/errors.ts';
import type {CardMerger} from './merge.ts';
import type {TokenSource} from './source.ts';

interface Route {
  source: TokenSource;
  /** That source's own id for the token. */
  token: string;
  /** The other sources that see the card. */
  others: TokenSource[];
}

/** Leads to the module that the card is shown through. If the card has gone, that module says what became of it. */
export async function routeOf(sources: TokenSource[], merger: CardMerger, id: string): Promise<Route> {
  function find(): Route | undefined {
    const cards = merger.merge(sources.map(({listing}) => listing?.tokens ?? []));
    const card =
      cards.find((one) => one.id === id) ?? cards.find(({views}) => views.some(({token}) => token.id === id));
    const [index, token] = card ? [card.served.source, card.served.token.id] : (merger.lastSeen(id) ?? [-1, id]);
    const source = sources[index];
    const others = sources.filter((_, other) => other !== index && card?.views.some((view) => view.source === other));
    return source && {source, token, others};
  }

  async function search(source: TokenSource): Promise<Route> {
    await source.list();
    return find() ?? Promise.reject(new Error('Not in this source.'));
  }

  try {
    return find() ?? (await Promise.any(sources.map(search)));
  } catch {
    throw new CardsignError('card-removed', 'The card is not in any reader.');
  }
}
