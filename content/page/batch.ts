import {CardsignError, inItem} from '../../core/errors.ts';
import type {BatchResult, SignBatch} from '../../core/messages/page/batch.ts';
import {toOptions, toSignal, type Options} from './arguments.ts';
import {call} from './call.ts';
import {formatOptionsOf, itemOf, keyChoiceOf} from './signing.ts';

const OF_THE_WHOLE = ['algorithm', 'issuers', 'key', 'signal', 'timeout'];

function batchItemOf(given: unknown, shared: Options): Options {
  const item = toOptions(given, 'The item');
  // Ignoring one of these would sign with another key than its author meant.
  const misplaced = OF_THE_WHOLE.find((option) => item[option] !== undefined);
  if (misplaced) throw new CardsignError('invalid-argument', `${misplaced} is an option of the whole batch.`);
  const format = item.format ?? shared.format;
  const mediaType = item.mediaType ?? (format === 'pades' ? undefined : shared.mediaType);
  return {...itemOf(item.data, {...item, format, mediaType}), summary: item.summary ?? undefined};
}

function send(given: unknown, options: Options): Promise<BatchResult[]> {
  if (!Array.isArray(given)) throw new CardsignError('invalid-argument', 'items must be an array.');
  const items = Array.from(given, (item, index) => {
    try {
      return batchItemOf(item, options);
    } catch (error) {
      throw error instanceof CardsignError ? inItem(index, error) : error;
    }
  });
  const params = {items, ...formatOptionsOf(options), ...keyChoiceOf(options), summary: options.summary ?? undefined};
  return call<SignBatch>('signBatch', params, toSignal(options.signal));
}

/** Every error has `results`, so that a page need not ask how far the batch came. */
export async function signBatch(items: unknown, options: unknown): Promise<BatchResult[]> {
  try {
    return await send(items, toOptions(options));
  } catch (error) {
    if (!(error instanceof CardsignError)) throw error;
    throw new CardsignError(error.reason, error.message, {details: {results: [], ...error.details}});
  }
}
