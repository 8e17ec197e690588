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
  /** Its last answer. */
  listing?: Listing;
  #holds = 0;
  #pending?: Promise<Listing>;

  constructor(provider: TokenProvider) {
    this.provider = provider;
  }

  /** A provider that is late is reported, and is not asked again until it has answered. */
  list(): Promise<Listing> {
    if (this.#holds > 0 && this.listing) return Promise.resolve(this.listing);
    this.#pending ??= new Promise((settle) => {
      const resolve = (listing: Listing): void => settle((this.listing = listing));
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

  /** Keeps the provider off its cards while another signs: any command between a PIN and its use may spend the PIN. */
  hold(): () => void {
    this.#holds++;
    return (): void => {
      this.#holds--;
    };
  }

  async #ask(): Promise<Listing> {
    try {
      return {tokens: await this.provider.list()};
    } catch (error) {
      return this.#failed(error);
    }
  }

  #failed(error: unknown): Listing {
    return {tokens: [], problem: toProblem(this.provider.name, error)};
  }
}
