import {setTimeout as delay} from 'node:timers/promises';
import {isDeepStrictEqual} from 'node:util';
import {CardsignError} from '../../core/errors.ts';
import type {Inventory, SignParams, Token} from '../../core/messages/host.ts';
import type {SignListener} from './provider.ts';
import {loadSetup, type Setup} from './setup.ts';
import type {Listing, TokenSource} from './source.ts';

/** Polled, because waiting for slot events is missing from some modules and unreliable in others. */
const POLL_MILLISECONDS = 400;

export interface InventoryListener {
  signal: AbortSignal;
  onInventory(inventory: Inventory): void;
}

/** The tokens of all providers. */
export interface Tokens {
  /** Waits until every provider has answered or become a problem. */
  inventory(): Promise<Inventory>;
  /** Reports the inventory as it fills and whenever it changes, until the signal fires. */
  watch(listener: InventoryListener): Promise<void>;
  sign(params: SignParams, listener: SignListener): Promise<void>;
  close(): Promise<void>;
}

/** Nothing is read or started before the first use. */
export function openTokens(): Tokens {
  let loading: Promise<Setup> | undefined;
  const setup = (): Promise<Setup> => (loading ??= loadSetup());
  return {
    async inventory() {
      const loaded = await setup();
      return toInventory(loaded, await Promise.all(loaded.sources.map((source) => source.list())));
    },
    async watch(listener) {
      await watchSources(await setup(), listener);
    },
    async sign(params, listener) {
      const source = await sourceOf((await setup()).sources, params.token);
      await source.provider.sign(params, listener);
    },
    async close() {
      const sources = (await loading)?.sources ?? [];
      await Promise.allSettled(sources.map((source) => source.provider.close()));
    },
  };
}

/** Two modules may show one card, as p11-kit-proxy does beside OpenSC. */
function isSameToken(a: Token, b: Token): boolean {
  return a.id === b.id && isDeepStrictEqual(a.keys, b.keys);
}

function toInventory(setup: Setup, listings: (Listing | undefined)[]): Inventory {
  const tokens = listings.flatMap((listing) => listing?.tokens ?? []);
  return {
    tokens: tokens.filter((token, index) => tokens.findIndex((other) => isSameToken(token, other)) === index),
    caCertificates: setup.caCertificates,
    problems: [...setup.problems, ...listings.flatMap((listing) => listing?.problem ?? [])],
    complete: !listings.includes(undefined),
  };
}

/** Each source is polled at its own pace, so that a slow one holds up no other. */
async function watchSources(setup: Setup, listener: InventoryListener): Promise<void> {
  const listings = setup.sources.map((): Listing | undefined => undefined);
  let reported: Inventory | undefined;

  function report(): void {
    const inventory = toInventory(setup, listings);
    if (listener.signal.aborted || isDeepStrictEqual(inventory, reported)) return;
    reported = inventory;
    listener.onInventory(inventory);
  }

  async function poll(source: TokenSource, index: number): Promise<void> {
    while (!listener.signal.aborted) {
      listings[index] = await source.list();
      report();
      await delay(POLL_MILLISECONDS);
    }
  }

  await Promise.all(setup.sources.map(poll));
}

async function sourceOf(sources: TokenSource[], token: string): Promise<TokenSource> {
  const known = sources.find((source) => source.seen.has(token));
  if (known) return known;
  const searches = sources.map(async (source) => {
    await source.list();
    if (source.seen.has(token)) return source;
    throw new CardsignError('card-removed', 'The card is not in any reader.');
  });
  return Promise.any(searches).catch((error: unknown) => {
    throw error instanceof AggregateError ? error.errors[0] : error;
  });
}
