import browser from 'webextension-polyfill';
import {
  OWN_PORT,
  type OwnFailure,
  type OwnMessage,
  type OwnMethod,
  type OwnReply,
} from '../../core/messages/own/channel.ts';
import {PING_INTERVAL_MS} from '../../core/messages/window.ts';

export type Outcome<Result> = {type: 'result'; value: Result} | {type: 'error'; error: OwnFailure};

interface CallOptions<Update> {
  signal?: AbortSignal;
  onUpdate?: (update: Update) => void;
}

const STOPPED: Outcome<never> = {type: 'error', error: {reason: 'extension-stopped', message: 'The call was cut off.'}};

/** Calls the background. It never rejects: a failure is something to show. */
export function call<Method extends OwnMethod>(
  method: Method['name'],
  params: Method['params'],
  {signal, onUpdate}: CallOptions<Method['update']> = {},
): Promise<Outcome<Method['result']>> {
  const {promise, resolve} = Promise.withResolvers<Outcome<Method['result']>>();
  const port = browser.runtime.connect({name: OWN_PORT});
  const send = (message: OwnMessage): void => port.postMessage(message);
  const pinger = setInterval(() => send({type: 'ping'}), PING_INTERVAL_MS);
  const stop = (): void => end(STOPPED);

  function end(outcome: Outcome<Method['result']>): void {
    clearInterval(pinger);
    signal?.removeEventListener('abort', stop);
    port.disconnect();
    resolve(outcome);
  }

  port.onMessage.addListener((message) => {
    const reply = message as OwnReply<Method>;
    if (reply.type === 'update') onUpdate?.(reply.update);
    else end(reply);
  });
  port.onDisconnect.addListener(stop);
  signal?.addEventListener('abort', stop);
  send({type: 'call', method, params});
  return promise;
}
