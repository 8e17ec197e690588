import type {Browser} from 'webextension-polyfill';
import {heldMarkerUrl, type BlockedUpdate, type PageReply} from '../../../core/messages/channel.ts';
import {load, type Wait} from './wait.ts';

declare const chrome: Pick<Browser, 'runtime'>;

function localUrl(): string {
  return chrome.runtime.getURL('icons/16.png');
}

/** A page's service worker would get the marker before the background does, and might pass it on. */
function hasServiceWorker(): boolean {
  return !!(navigator as Partial<Navigator>).serviceWorker?.controller;
}

/** Ports deliver during any synchronous request. The marker is one that lasts, and so costs no CPU. */
export const firefoxWait: Wait = {
  localUrl,
  forReply(port, marker) {
    const state: {reply?: PageReply; isHeld?: boolean; isOver?: boolean} = {};
    port.onMessage.addListener((message) => {
      const update = message as BlockedUpdate;
      if (update.type === 'holding') state.isHeld = true;
      else state.reply = update;
    });
    port.onDisconnect.addListener(() => (state.isOver = true));

    while (!state.reply && !state.isOver) {
      // Once only, and only on the background's word: unheld, it would reach the server.
      if (state.isHeld) {
        state.isHeld = false;
        if (!hasServiceWorker()) load(heldMarkerUrl(origin, marker));
      } else if (load(localUrl()) === undefined) break;
    }
    return state.reply;
  },
};
