/** Shows each card once, however many modules see it. */
import type {Token, TokenKey} from '../../core/messages/host.ts';

/** A token as one source lists it. Sources are numbered from the best. */
interface View {
  source: number;
  token: Token;
}

interface Card {
  /** The id that the card was first shown under, whichever module serves it now. */
  id: string;
  served: View;
  views: View[];
}

function isPersonal({role}: TokenKey): boolean {
  return role !== 'key-management' && role !== 'card-authentication';
}

/** Modules disagree on serial numbers, labels and ids, but not on keys. Only an encryption key is copied to new cards. */
function isSameCard(a: Token, b: Token): boolean {
  if (a.kind !== 'card' || b.kind !== 'card') return false;
  if (a.reader !== undefined && b.reader !== undefined && a.reader !== b.reader) return false;
  const sameReader = a.reader !== undefined && a.reader === b.reader;
  if (a.keys.length === 0 || b.keys.length === 0) return sameReader;
  const identifies = ({role}: TokenKey): boolean => sameReader || role !== 'key-management';
  return a.keys
    .filter(identifies)
    .some((key) => b.keys.some((other) => identifies(other) && other.publicKey === key.publicKey));
}

/** The most keys that a person can sign with come first. One module may know what another's key is for. */
function bestFirst(views: View[]): View[] {
  const keys = views.flatMap(({token}) => token.keys);
  const impersonal = new Set(keys.filter((key) => !isPersonal(key)).map(({publicKey}) => publicKey));
  const usable = ({token}: View): number =>
    token.keys.filter(({schemes, publicKey}) => schemes.length > 0 && !impersonal.has(publicKey)).length;
  return views.toSorted((a, b) => usable(b) - usable(a) || a.source - b.source);
}

export class CardMerger {
  /** By the id that a card is shown under: the id that each source has for it. */
  readonly #aliases = new Map<string, Map<number, string>>();

  /** Takes each source's tokens. */
  merge(listings: Token[][]): Card[] {
    const groups: Omit<Card, 'id'>[] = [];
    for (const view of bestFirst(listings.flatMap((tokens, source) => tokens.map((token) => ({source, token}))))) {
      const group = groups.find(
        ({served, views}) =>
          served.token.id === view.token.id ||
          (isSameCard(served.token, view.token) && views.every(({source}) => source !== view.source)),
      );
      if (group) group.views.push(view);
      else groups.push({served: view, views: [view]});
    }
    const cards: Card[] = [];
    for (const group of groups.toSorted((a, b) => a.served.source - b.served.source)) {
      cards.push({...group, id: this.#name(group, cards)});
    }
    return cards;
  }

  /** The best source that has shown a card, and its id for it. */
  lastSeen(id: string): [source: number, id: string] | undefined {
    return [...(this.#aliases.get(id) ?? [])].sort(([a], [b]) => a - b)[0];
  }

  /** The window drops a typed PIN when the id changes, so it changes only when some module says the card has. */
  #name({served, views}: Omit<Card, 'id'>, named: Card[]): string {
    const known = [...this.#aliases].find(
      ([alias, ids]) =>
        named.every(({id}) => id !== alias) &&
        views.some(({source, token}) => ids.get(source) === token.id) &&
        views.every(({source, token}) => (ids.get(source) ?? token.id) === token.id),
    );
    let id = known?.[0] ?? served.token.id;
    while (!known && this.#aliases.has(id)) id += '+';
    const ids = known?.[1] ?? new Map<number, string>();
    for (const {source, token} of views) ids.set(source, token.id);
    this.#aliases.set(id, ids);
    return id;
  }
}
