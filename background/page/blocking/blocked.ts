import browser, {type Runtime} from 'webextension-polyfill';
import type {PageReply} from '../../../core/messages/channel.ts';
import {isSecureOrigin} from '../../../core/origins.ts';
import {hold} from './hold.ts';
import {Redirects} from './redirect.ts';

/** A page that waits. Only the marker is the bridge's word, so no page can have another origin's requests answered. */
export interface Blocked {
  origin: string;
  tabId: number;
  marker: string;
}

function canHold(): boolean {
  return !!browser.runtime.getManifest().permissions?.includes('webRequestBlocking');
}

/** Gets replies to the pages whose thread is blocked, in the way that this browser has. */
export class BlockedPages {
  readonly #redirects = canHold() ? undefined : new Redirects();

  /** Returns the function that replies, unless the sender is one that `admitCaller` will refuse. */
  attach(port: Runtime.Port, marker: string): ((reply: PageReply) => void) | undefined {
    const {origin = '', tab}: Runtime.MessageSender & {origin?: string} = port.sender ?? {};
    if (tab?.id === undefined || !isSecureOrigin(origin)) return undefined;
    const blocked = {origin, tabId: tab.id, marker};
    return this.#redirects?.serve(port, blocked) ?? hold(port, blocked);
  }
}
