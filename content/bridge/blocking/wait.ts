import type {Runtime} from 'webextension-polyfill';
import type {PageReply} from '../../../core/messages/channel.ts';

/** How one browser makes a page wait. docs/blocking.md explains both. */
export interface Wait {
  /** Loads at once and off the network, unless synchronous requests are forbidden. */
  localUrl(): string;
  /** Returns nothing if the background is gone. */
  forReply(port: Runtime.Port, marker: string): PageReply | undefined;
}

/** Requests synchronously. Returns nothing if the request fails. */
export function load(url: string): string | undefined {
  try {
    const request = new XMLHttpRequest();
    request.open('GET', url, false);
    request.overrideMimeType('text/plain; charset=utf-8');
    request.send();
    return request.responseText;
  } catch {
    return undefined;
  }
}
