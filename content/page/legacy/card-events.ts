import {toFailure} from '../../../core/errors.ts';
import type {CardEventsUpdate, KnownCard, WatchCardEvents} from '../../../core/messages/page/card-events.ts';
import {call} from '../call.ts';

/** A call that lasted this long was cut off by a restart. */
const SOUND_MS = 3000;
/** The pauses between calls that end sooner. When they are used up, the extension is gone. */
const PAUSES_MS = [100, 400, 1500, 6000];

let listening: AbortController | undefined;

function next(target: EventTarget, type: string): Promise<unknown> {
  return new Promise((resolve) => target.addEventListener(type, resolve, {once: true}));
}

async function listen(signal: AbortSignal): Promise<void> {
  let known: KnownCard[] | null = null;
  let failures = 0;

  function onUpdate(update: unknown): void {
    const news = update as CardEventsUpdate;
    known = news.known;
    failures = 0;
    for (const {type, tokenName} of news.events) {
      if (!signal.aborted) document.dispatchEvent(Object.assign(new Event(type), {tokenName}));
    }
  }

  // Only a page that is shown may call: not one that is prerendered, or in the back/forward cache.
  let shown = (document as {prerendering?: boolean}).prerendering ? next(document, 'prerenderingchange') : undefined;
  addEventListener('pagehide', () => void (shown = next(window, 'pageshow')), {signal});
  for (;;) {
    await shown;
    const start = Date.now();
    const {reason, message} = await call<WatchCardEvents>('watchCardEvents', {known}, signal, onUpdate).catch(
      toFailure,
    );
    if (signal.aborted) return;
    if (Date.now() - start > SOUND_MS) failures = 0;
    const pause = (reason === 'extension-stopped' || reason === 'page-left') && PAUSES_MS[failures++];
    if (!pause) {
      console.warn(`Cardsign: no card events: ${message}`);
      return;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** Reads as the page set it, whatever the person answers. */
export const enableSmartCardEvents: PropertyDescriptor = {
  configurable: true,
  enumerable: true,
  get: () => listening !== undefined,
  set(value: unknown) {
    if (!value) {
      listening?.abort();
      listening = undefined;
    } else if (!listening) {
      listening = new AbortController();
      void listen(listening.signal);
    }
  },
};
