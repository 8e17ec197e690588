/** From a page's list to jobs. Whatever is wrong with an item names the first such item. */
import {inItem} from '../../core/errors.ts';
import {checkSize, LIMITS} from '../../core/limits.ts';
import {BatchItem, type SignBatch} from '../../core/messages/page/batch.ts';
import {OPTIONS_OF_FORMAT} from '../../core/messages/page/documents.ts';
import {parseMessage} from '../../core/messages/parse.ts';
import {checkItem} from '../documents/job.ts';
import {sizeOf} from '../signing/criteria.ts';

const AT_ONCE = 16;

function readItem(unverified: unknown, shared: Partial<BatchItem>): BatchItem {
  const own = parseMessage(BatchItem, unverified);
  const options = OPTIONS_OF_FORMAT[own.format].map((option) => [option, own[option] ?? shared[option]] as const);
  const item = {...own, ...Object.fromEntries(options)};
  checkItem(item);
  return item;
}

/** Refuses what can be refused without reading any data. */
export function readItems(params: SignBatch['params']): BatchItem[] {
  const items = params.items.map((unverified, index) => {
    try {
      return readItem(unverified, params);
    } catch (error) {
      throw inItem(index, error);
    }
  });
  checkSize('The batch', sizeOf(items), LIMITS.batchBytes);
  checkSize('The data of the jws items', sizeOf(items.filter(({format}) => format === 'jws')), LIMITS.jwsBytes);
  return items;
}

/** Works on a few items side by side: most of each one's time is a wait for the browser, but a PDF needs memory. */
export async function mapItems<Item, Result>(
  items: readonly Item[],
  {from = 0, signal}: {from?: number; signal: AbortSignal},
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = from; start < items.length; start += AT_ONCE) {
    signal.throwIfAborted();
    const group = items.slice(start, start + AT_ONCE).map((item, offset) => work(item, start + offset));
    for (const outcome of await Promise.allSettled(group)) {
      if (outcome.status === 'rejected') throw inItem(from + results.length, outcome.reason);
      results.push(outcome.value);
    }
  }
  return results;
}
