import type {Runtime} from 'webextension-polyfill';
import type {Failure} from '../../core/errors.ts';
import type {PageReply, PageUpdate} from '../../core/messages/channel.ts';
import {connectToBackground} from './connect.ts';

export const STOPPED: Failure = {
  reason: 'extension-stopped',
  message: 'Cardsign was stopped or updated before it could answer. Try again, or reload the page.',
};
const LEFT: Failure = {reason: 'page-left', message: 'The page was left before the request ended.'};
const UNSENDABLE: Failure = {reason: 'too-large', message: 'The arguments are too large to reach Cardsign.'};

/** Carries one call. Whatever ends it, the page gets exactly one reply. */
export function relay(channel: MessagePort): void {
  let port: Runtime.Port | undefined;

  function finish(reply: PageReply): void {
    removeEventListener('pagehide', onPageHide);
    channel.postMessage(reply);
    channel.close();
    port?.disconnect();
  }

  function fail(error: Failure): void {
    finish({type: 'error', error});
  }

  // A page that comes back from the back/forward cache finds its promise rejected.
  function onPageHide(): void {
    fail(LEFT);
  }

  try {
    port = connectToBackground();
  } catch {
    fail(STOPPED);
    return;
  }
  addEventListener('pagehide', onPageHide);
  port.onMessage.addListener((message) => {
    const reply = message as PageReply | PageUpdate;
    if (reply.type === 'update') channel.postMessage(reply);
    else finish(reply);
  });
  port.onDisconnect.addListener(() => fail(STOPPED));
  channel.onmessage = ({data}): void => {
    try {
      // Firefox lets this world use the page's typed arrays only after a clone.
      port.postMessage(structuredClone(data));
    } catch {
      fail(UNSENDABLE);
    }
  };
}
