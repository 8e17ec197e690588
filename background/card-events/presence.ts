import {LIMITS} from '../../core/limits.ts';
import type {ProviderProblem} from '../../core/messages/host.ts';
import type {CardEvent, CardEventsUpdate, KnownCard} from '../../core/messages/page/card-events.ts';

/** A module that fails lists no cards. For this long, a card that went with it is taken to be still there. */
export const DOUBT_MS = 10_000;

const NEVER_LISTED: readonly ProviderProblem['kind'][] = ['unloadable', 'wrong-architecture'];

/** The closest likeness first: two tokens may hold the same key. */
const LIKENESSES: ((a: KnownCard, b: KnownCard) => boolean)[] = [
  (a, b): boolean => a.marks[0] === b.marks[0],
  (a, b): boolean => a.marks.some((mark) => b.marks.includes(mark)),
];

function eventsOf(type: CardEvent['type'], cards: KnownCard[]): CardEvent[] {
  return cards.map(({tokenName}) => ({type, tokenName}));
}

/** Turns lists of cards into what one page has yet to hear. */
export class Presence {
  #known: KnownCard[] | null;
  #failing: string[] = [];
  #doubtEnds = 0;

  /** With null, the first list is the starting point and fires nothing. */
  constructor(known: KnownCard[] | null) {
    this.#known = known;
  }

  /** Call again with the same list at `againAt`, if that is given. */
  advance(present: KnownCard[], problems: ProviderProblem[], now: number): CardEventsUpdate & {againAt?: number} {
    const failing = problems.filter(({kind}) => !NEVER_LISTED.includes(kind)).map(({provider}) => provider);
    if (failing.length === 0) this.#doubtEnds = 0;
    if (this.#known && failing.some((provider) => !this.#failing.includes(provider))) this.#doubtEnds = now + DOUBT_MS;
    this.#failing = failing;

    const gone = new Set(this.#known ?? present);
    const come = new Set(present);
    const stayed: KnownCard[] = [];
    for (const isLike of LIKENESSES) {
      for (const old of gone) {
        const card = [...come].find((other) => isLike(old, other));
        if (!card) continue;
        gone.delete(old);
        come.delete(card);
        // A card is removed under the name that it came with.
        stayed.push({...card, tokenName: old.tokenName});
      }
    }

    // An insertion ends the doubt, since it may be a swap, whose removal must come first.
    const doubted = now < this.#doubtEnds && come.size === 0 ? [...gone] : [];
    const removed = doubted.length > 0 ? [] : [...gone];
    this.#known = [...stayed, ...come, ...doubted].slice(0, LIMITS.cardsFollowed);
    return {
      events: [...eventsOf('smartcard-remove', removed), ...eventsOf('smartcard-insert', [...come])],
      known: this.#known,
      ...(doubted.length > 0 && {againAt: this.#doubtEnds}),
    };
  }
}
