import type {DocumentItem} from '../../core/messages/page/documents.ts';
import type {RequestContext} from '../page/request.ts';
import {sizeOf} from '../signing/criteria.ts';

/** Less is read too soon for anyone to wonder, and so is refused with no window. */
const LARGE_BYTES = 8 * 1024 * 1024;
/** What needs no reading to be refused, such as a type that cannot be shown, is refused by then. */
const QUIET_MS = 100;

/**
 * Reads and checks the items, and then asks about them. For large ones the window opens meanwhile and says so, and its
 * pings keep the background from being stopped. The question that `ask` puts then takes that window over.
 */
export async function readThenAsk<Read, Result>(
  context: RequestContext,
  items: readonly DocumentItem[],
  read: (signal: AbortSignal) => Promise<Read>,
  ask: (read: Read, context: RequestContext) => Promise<Result>,
): Promise<Result> {
  const size = sizeOf(items);
  const slow = Promise.withResolvers<'slow'>();
  const unwanted = new AbortController();
  const reading = context.dialogs.beforeAsking(context, () => {
    if (size >= LARGE_BYTES) setTimeout(() => slow.resolve('slow'), QUIET_MS);
    return read(AbortSignal.any([context.signal, unwanted.signal]));
  });
  if ((await Promise.race([reading, slow.promise])) !== 'slow') return ask(await reading, context);

  const mediaTypes = items.map(({mediaType}) => mediaType);
  return context.dialogs.ask(
    context,
    {kind: 'reading', site: context.caller.site, size, mediaTypes},
    async (dialog) => {
      const done = await new Promise<Read>((resolve, reject) => {
        dialog.signal.addEventListener('abort', () => reject(dialog.signal.reason as Error));
        reading.then(resolve, reject);
      }).finally(() => unwanted.abort());
      return ask(done, {...context, openDialog: dialog});
    },
  );
}
