/** Firefox: the bridge requests its marker, which is held until the reply has gone over the port, and then canceled. */
import browser, {type Runtime, type WebRequest} from 'webextension-polyfill';
import {heldMarkerUrl, type BlockedUpdate, type PageReply} from '../../../core/messages/channel.ts';
import type {Blocked} from './blocked.ts';

const CANCEL: WebRequest.BlockingResponse = {cancel: true};

export function hold(port: Runtime.Port, {origin, tabId, marker}: Blocked): (reply: PageReply) => void {
  const {hostname, pathname, protocol} = new URL(heldMarkerUrl(origin, marker));
  // A pattern has no port, and the page's policy may upgrade the scheme.
  const filter: WebRequest.RequestFilter = {urls: [`*://${hostname}${pathname}`], tabId};
  const release = Promise.withResolvers<WebRequest.BlockingResponse>();
  // Firefox asks all listeners at once and awaits them in order. It skips the first if the background ends while
  // holding, and by then it has the second's answer.
  const listeners = [(): typeof release.promise => release.promise, (): typeof CANCEL => CANCEL];
  for (const listener of listeners) browser.webRequest.onBeforeRequest.addListener(listener, filter, ['blocking']);

  let isConnected = true;
  const send = (update: BlockedUpdate): void => {
    if (isConnected) port.postMessage(update);
  };
  port.onDisconnect.addListener(() => {
    isConnected = false;
    release.resolve(CANCEL);
    for (const listener of listeners) browser.webRequest.onBeforeRequest.removeListener(listener);
  });
  // The listeners see nothing of a site that the person has withheld. By this answer they are also in place.
  void browser.permissions
    .contains({origins: [`${protocol}//${hostname}/*`]})
    .then((isPermitted) => isPermitted && send({type: 'holding'}));

  return (reply) => {
    send(reply);
    release.resolve(CANCEL);
  };
}
