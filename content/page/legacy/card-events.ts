import {toFailure, type Failure} from '../../../core/errors.ts';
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

  function onUpdate(news: CardEventsUpdate): void {
    known = news.known;
    failures = 0;
    for (const {type, tokenName} of news.events) {
      if (!signal.aborted) document.dispatchEvent(Object.assign(new Event(type), {tokenName}));
    }
  }

  // Only a page that is shown may call: not one that is prerendered, or in the back/forward cache.
  let shown = (document as {prerendering?: boolean}).prerendering ? next(document, 'prerenderingchange') : undefined;
  let leave: (() => void) | undefined;
  function onPageHide(): void {
    shown = next(window, 'pageshow');
    leave?.();
  }
  addEventListener('pagehide', onPageHide, {signal});

  /** Does not wait for the bridge to say that the page was left: a frozen page may never get that message. */
  function callUntilEnd(): Promise<Failure> {
    return new Promise((resolve) => {
      let isLeft = false;
      leave = (): void => {
        isLeft = true;
        resolve({reason: 'page-left', message: 'The page was left.'});
      };
      call<WatchCardEvents>('watchCardEvents', {known}, signal, (update) => {
        if (!isLeft) onUpdate(update as CardEventsUpdate);
      }).catch((error: unknown) => resolve(toFailure(error)));
    });
  }

  for (;;) {
    await shown;
    const start = Date.now();
    const {reason, message} = await callUntilEnd();
    if (signal.aborted) return;
    if (reason === 'page-left' || Date.now() - start > SOUND_MS) failures = 0;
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
