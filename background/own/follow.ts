import type {OnChange} from '../storage/changes.ts';
import type {OwnContext} from './request.ts';

/** Sends what `read` gives now and after each change, in order, until the call ends. */
export function follow<Update>(
  {signal, update}: OwnContext<Update>,
  sources: OnChange[],
  read: () => Promise<Update>,
): Promise<null> {
  const {promise, resolve, reject} = Promise.withResolvers<null>();
  let reading = Promise.resolve();
  function refresh(): void {
    reading = reading.then(read).then(update).catch(reject);
  }
  for (const onChange of sources) onChange(refresh, signal);
  signal.addEventListener('abort', () => resolve(null));
  refresh();
  return promise;
}
