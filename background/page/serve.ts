import * as v from 'valibot';
import type {Runtime} from 'webextension-polyfill';
import {CardsignError, toFailure} from '../../core/errors.ts';
import type {PageReply, PageUpdate} from '../../core/messages/channel.ts';
import {BlockingEnvelope, PageEnvelope} from '../../core/messages/page/envelope.ts';
import {parseMessage} from '../../core/messages/parse.ts';
import type {Services} from '../services.ts';
import {loadPolicy} from '../sites/policy.ts';
import {admitCaller, scopeOf} from './caller.ts';
import type {PageRequest} from './request.ts';

const REQUESTS = new Map(
  Object.values(import.meta.glob<PageRequest>('../requests/**/*.ts', {eager: true, import: 'request'})).map(
    (request) => [request.method, request],
  ),
);

/** Serves the one call that a page's port carries. Any message after the first aborts it. */
export function servePage(port: Runtime.Port, services: Services): void {
  const lifetime = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let state: 'waiting' | 'called' | 'disconnected' = 'waiting';
  let deliver = (message: PageReply): void => port.postMessage(message);

  function limitTime(ms: number | undefined): void {
    if (ms === undefined) return;
    timer = setTimeout(() => lifetime.abort(new CardsignError('timeout', `No answer came within ${ms} ms.`)), ms);
  }

  function sendUpdate(value: unknown): void {
    if (state !== 'disconnected') port.postMessage({type: 'update', update: value} satisfies PageUpdate);
  }

  async function answer(unverifiedMessage: unknown): Promise<unknown> {
    const policy = await loadPolicy();
    const caller = admitCaller(port, policy);
    const message = parseMessage(PageEnvelope, unverifiedMessage);
    const request = message.type === 'call' && REQUESTS.get(message.method);
    if (!request) throw new CardsignError('invalid-argument', 'The message is not a call of a known method.');
    const context = {...services, caller, policy, signal: lifetime.signal, limitTime, sendUpdate};
    return services.callRate.admit(scopeOf(caller), () => request.handle(message.params, context));
  }

  function reply(message: PageReply): void {
    clearTimeout(timer);
    if (state !== 'disconnected') deliver(message);
  }

  port.onDisconnect.addListener(() => {
    state = 'disconnected';
    lifetime.abort(new CardsignError('page-left', 'The page was left before the request ended.'));
  });
  port.onMessage.addListener((message) => {
    if (state !== 'waiting') {
      lifetime.abort(new CardsignError('aborted', 'The page aborted the request.'));
      return;
    }
    state = 'called';
    const isBlocking = v.is(BlockingEnvelope, message);
    if (isBlocking) deliver = services.blockedPages.attach(port, message.marker) ?? deliver;
    answer(isBlocking ? message.call : message)
      .then((value) => reply({type: 'result', value}))
      .catch((error: unknown) => reply({type: 'error', error: toFailure(error)}));
  });
}
