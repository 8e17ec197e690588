import type {Runtime} from 'webextension-polyfill';
import {CardsignError} from '../../core/errors.ts';
import {OwnMessage, type OwnReply} from '../../core/messages/own/channel.ts';
import {parseMessage} from '../../core/messages/parse.ts';
import {toHostFailure} from '../../core/pin-error.ts';
import {isOwnPage} from '../own-pages.ts';
import type {Services} from '../services.ts';
import type {OwnRequest} from './request.ts';

const REQUESTS = new Map(
  Object.values(import.meta.glob<OwnRequest>('./requests/**/*.ts', {eager: true, import: 'request'})).map((request) => [
    request.method,
    request,
  ]),
);

/** Serves the one call that a port from the welcome page, the popup or the options page carries. */
export function serveOwnPage(port: Runtime.Port, services: Services): void {
  if (!isOwnPage(port)) {
    port.disconnect();
    return;
  }
  const lifetime = new AbortController();
  const {signal} = lifetime;

  function reply(message: OwnReply): void {
    if (!signal.aborted) port.postMessage(message);
  }

  async function answer(unverifiedMessage: unknown): Promise<unknown> {
    const message = parseMessage(OwnMessage, unverifiedMessage);
    const request = message.type === 'call' && REQUESTS.get(message.method);
    if (!request) throw new CardsignError('invalid-argument', 'The message is not a call of a known method.');
    const update = (value: unknown): void => reply({type: 'update', update: value});
    return request.handle(message.params, {...services, tab: port.sender?.tab, signal, update});
  }

  let isCalled = false;
  port.onDisconnect.addListener(() => lifetime.abort(new CardsignError('page-left', 'The page was closed.')));
  port.onMessage.addListener((message) => {
    // Later messages are pings, whose arrival alone keeps the background awake.
    if (isCalled) return;
    isCalled = true;
    answer(message)
      .then((value) => reply({type: 'result', value}))
      .catch((error: unknown) => reply({type: 'error', error: toHostFailure(error)}));
  });
}
