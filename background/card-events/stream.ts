import type {Inventory} from '../../core/messages/host.ts';
import type {CardEventsUpdate, KnownCard} from '../../core/messages/page/card-events.ts';
import {scopeOf} from '../page/caller.ts';
import type {RequestContext} from '../page/request.ts';
import {exclusively} from '../storage/exclusively.ts';
import {sessionRecords} from '../storage/records.ts';
import {toKnownCards} from './known-cards.ts';
import {Presence} from './presence.ts';

const secrets = sessionRecords<string>('card-marks');

/** Outlives the background, as a page that listens does, and ends with the browser. */
function markSecret(): Promise<string> {
  return exclusively(async () => {
    const secret = (await secrets.get('secret')) ?? crypto.randomUUID();
    await secrets.set('secret', secret);
    return secret;
  });
}

/** Tells the page of each insertion and removal since `known`, in order. Rejects when the signal fires. */
export async function streamCardEvents(
  known: KnownCard[] | null,
  {caller, cardMonitor, signal, sendUpdate}: RequestContext,
): Promise<never> {
  const salt = `${await markSecret()} ${scopeOf(caller)}`;
  signal.throwIfAborted();
  const {promise, reject} = Promise.withResolvers<never>();
  const presence = new Presence(known);
  let telling = Promise.resolve();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let hasStart = known !== null;

  async function tell(inventory: Inventory): Promise<void> {
    const present = await toKnownCards(inventory.tokens, salt);
    clearTimeout(timer);
    if (signal.aborted) return;
    const {againAt, ...news} = presence.advance(present, inventory.problems, Date.now());
    if (againAt) timer = setTimeout(() => onInventory(inventory), againAt - Date.now());
    // An inventory also changes with a PIN's tries or the software token, of which a page must not hear.
    if (!hasStart || news.events.length > 0) sendUpdate?.(news satisfies CardEventsUpdate);
    hasStart = true;
  }

  function onInventory(inventory: Inventory): void {
    clearTimeout(timer);
    telling = telling.then(() => tell(inventory)).catch(reject);
  }

  signal.addEventListener('abort', () => reject(signal.reason));
  cardMonitor.listen(onInventory, signal);
  return promise;
}
