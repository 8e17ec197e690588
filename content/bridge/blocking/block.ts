import type {Browser, Runtime} from 'webextension-polyfill';
import type {Failure} from '../../../core/errors.ts';
import {BLOCKING_EVENTS, type BlockingCall, type PageReply} from '../../../core/messages/channel.ts';
import {connectToBackground} from '../connect.ts';
import {STOPPED} from '../relay.ts';
import {chromiumWait} from './chromium.ts';
import {firefoxWait} from './firefox.ts';
import {load} from './wait.ts';

declare const chrome: Pick<Browser, 'runtime'>;

const INSECURE: Failure = {
  reason: 'insecure-origin',
  message: 'Cardsign needs a secure context (HTTPS or localhost) that is not sandboxed.',
};
const IMPOSSIBLE: Failure = {
  reason: 'blocking-impossible',
  message: 'This page cannot wait: its Permissions-Policy forbids sync-xhr, or it is being left.',
};

function waitForReply(call: string): PageReply {
  // The background refuses these too, but a marker needs an origin to be answered at.
  if (!isSecureContext || !origin.startsWith('http')) return {type: 'error', error: INSECURE};
  let port: Runtime.Port | undefined;
  try {
    const wait = chrome.runtime.getURL('').startsWith('moz-') ? firefoxWait : chromiumWait;
    // Before the call is sent, so that no window opens for a page that cannot wait.
    if (load(wait.localUrl()) === undefined) return {type: 'error', error: IMPOSSIBLE};
    const marker = crypto.randomUUID();
    port = connectToBackground();
    port.postMessage({type: 'blocking', marker, call: JSON.parse(call)} satisfies BlockingCall);
    return wait.forReply(port, marker) ?? {type: 'error', error: STOPPED};
  } catch {
    return {type: 'error', error: STOPPED};
  } finally {
    port?.disconnect();
  }
}

/** Carries one blocking call, and replies before the page's `dispatchEvent` returns. */
export function block(event: Event): void {
  const {detail} = event as CustomEvent<unknown>;
  if (typeof detail !== 'string') return;
  dispatchEvent(new CustomEvent(BLOCKING_EVENTS.reply, {detail: JSON.stringify(waitForReply(detail))}));
}
