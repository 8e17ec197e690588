import {once} from 'node:events';
import {setTimeout as delay} from 'node:timers/promises';
import {isDeepStrictEqual} from 'node:util';
import type {Inventory, Token} from '../../core/messages/host.ts';
import {BLANK_TOKEN} from '../software-token/listing.ts';
import {CardMerger} from './merge.ts';
import type {Perform} from './provider.ts';
import {routeOf} from './route.ts';
import {loadSetup, type Setup} from './setup.ts';
import type {Listing, TokenSource} from './source.ts';

/** Polled, because waiting for slot events is missing from some modules and unreliable in others. */
const POLL_MILLISECONDS = 200;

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
  perform: Perform;
  close(): Promise<void>;
}

/** Nothing is read or started before the first use. */
export function openTokens(): Tokens {
  const merger = new CardMerger();
  let loading: Promise<Setup> | undefined;
  const setup = (): Promise<Setup> => (loading ??= loadSetup());
  return {
    async inventory() {
      const loaded = await setup();
      return toInventory(loaded, await Promise.all(loaded.sources.map((source) => source.list())), merger);
    },
    async watch(listener) {
      await watchSources(await setup(), merger, listener);
    },
    async perform(operation, params, listener) {
      const {source, token, others} = await routeOf((await setup()).sources, merger, params.token);
      const releases = others.map((other) => other.hold());
      try {
        return await source.provider.perform(operation, {...params, token}, listener);
      } finally {
        for (const release of releases) release();
      }
    },
    async close() {
      const sources = (await loading)?.sources ?? [];
      await Promise.allSettled(sources.map((source) => source.provider.close()));
    },
  };
}

/** Some modules have a token that is no card, and holds CA certificates or nothing. */
function isStore({kind, reader, keys, secrets, writable}: Token): boolean {
  return kind === 'card' && reader === undefined && keys.length === 0 && !secrets && !writable;
}

function toInventory(
  {caCertificates, problems}: Setup,
  listings: (Listing | undefined)[],
  merger: CardMerger,
): Inventory {
  const tokens = merger
    .merge(listings.map((listing) => listing?.tokens ?? []))
    .map(({id, served}) => ({...served.token, id}));
  const blankToken = tokens.find(({id}) => id === BLANK_TOKEN.id);
  return {
    tokens: tokens.filter((token) => token !== blankToken && !isStore(token)),
    ...(blankToken && {blankToken}),
    caCertificates: [...caCertificates, ...tokens.filter(isStore).flatMap((token) => token.caCertificates)],
    problems: [...problems, ...listings.flatMap((listing) => listing?.problem ?? [])],
    complete: !listings.includes(undefined),
  };
}

/** Each source is polled at its own pace, so that a slow one holds up no other. */
async function watchSources(setup: Setup, merger: CardMerger, listener: InventoryListener): Promise<void> {
  const listings = setup.sources.map((): Listing | undefined => undefined);
  let reported: Inventory | undefined;

  function report(): void {
    const inventory = toInventory(setup, listings, merger);
    if (listener.signal.aborted || isDeepStrictEqual(inventory, reported)) return;
    reported = inventory;
    listener.onInventory(inventory);
  }

  async function poll(source: TokenSource, index: number): Promise<void> {
    source.provider.forget?.();
    while (!listener.signal.aborted) {
      listings[index] = await source.list();
      report();
      await delay(POLL_MILLISECONDS);
    }
  }

  if (setup.sources.length > 0) {
    await Promise.all(setup.sources.map(poll));
    return;
  }
  report();
  if (!listener.signal.aborted) await once(listener.signal, 'abort');
}
