/** From a page's list to jobs. Whatever is wrong with an item names the first such item. */
import {inItem} from '../../core/errors.ts';
import {checkSize, LIMITS} from '../../core/limits.ts';
import {BatchItem, type SignBatch} from '../../core/messages/page/batch.ts';
import {OPTIONS_OF_FORMAT} from '../../core/messages/page/documents.ts';
import {parseMessage} from '../../core/messages/parse.ts';
import {checkItem} from '../documents/job.ts';
import {sizeOf} from '../signing/criteria.ts';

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

/** Works on the items side by side, since most of each one's time is a wait for the browser. */
export async function mapItems<Item, Result>(
  items: readonly Item[],
  work: (item: Item, index: number) => Promise<Result>,
  firstIndex = 0,
): Promise<Result[]> {
  const outcomes = await Promise.allSettled(items.map((item, offset) => work(item, firstIndex + offset)));
  return outcomes.map((outcome, offset) => {
    if (outcome.status === 'rejected') throw inItem(firstIndex + offset, outcome.reason);
    return outcome.value;
  });
}
