import type {ProviderProblem, Token} from '../../core/messages/host.ts';
import {ProviderError, toProblem} from './failure.ts';
import type {TokenProvider} from './provider.ts';

/** Reading a card's certificates can take a few seconds. */
const PATIENCE_SECONDS = 8;

export interface Listing {
  tokens: Token[];
  problem?: ProviderProblem;
}

/** A provider, listed in bounded time and without failing. */
export class TokenSource {
  readonly provider: TokenProvider;
  /** The ids of all tokens it has shown: it is the one to say what became of them. */
  readonly seen = new Set<string>();
  #pending?: Promise<Listing>;

  constructor(provider: TokenProvider) {
    this.provider = provider;
  }

  /** A provider that is late is reported, and is not asked again until it has answered. */
  list(): Promise<Listing> {
    this.#pending ??= new Promise((resolve) => {
      const timer = setTimeout(() => {
        resolve(this.#failed(new ProviderError('unresponsive', `No answer in ${PATIENCE_SECONDS} seconds.`)));
      }, PATIENCE_SECONDS * 1000);
      void this.#ask().then((listing) => {
        clearTimeout(timer);
        this.#pending = undefined;
        resolve(listing);
      });
    });
    return this.#pending;
  }

  async #ask(): Promise<Listing> {
    try {
      const tokens = await this.provider.list();
      for (const token of tokens) this.seen.add(token.id);
      return {tokens};
    } catch (error) {
      return this.#failed(error);
    }
  }

  #failed(error: unknown): Listing {
    return {tokens: [], problem: toProblem(this.provider.name, error)};
  }
}
