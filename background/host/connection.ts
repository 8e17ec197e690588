import * as v from 'valibot';
import browser from 'webextension-polyfill';
import {CardsignError} from '../../core/errors.ts';
import {
  HOST_METHODS,
  HOST_NAME,
  HostReply,
  PROTOCOL_VERSION,
  type HostMethod,
  type HostParams,
  type HostResult,
  type HostUpdate,
} from '../../core/messages/host.ts';
import {parseMessage} from '../../core/messages/parse.ts';
import {fromHostFailure} from '../../core/pin-error.ts';

export interface CallOptions<Method extends HostMethod> {
  signal?: AbortSignal;
  onUpdate?: (update: HostUpdate<Method>) => void;
}

interface OpenCall {
  onReply(reply: HostReply): void;
  fail(error: unknown): void;
}

function hostEnded(): CardsignError {
  return new CardsignError('host-failed', 'The Cardsign host ended unexpectedly.');
}

/** One running native host. */
export class HostConnection {
  readonly #port = browser.runtime.connectNative(HOST_NAME);
  readonly #calls = new Map<number, OpenCall>();
  #nextId = 1;
  #isOpen = true;

  constructor() {
    this.#port.onMessage.addListener((message) => {
      const reply = v.safeParse(HostReply, message);
      if (reply.success) this.#calls.get(reply.output.id)?.onReply(reply.output);
      else this.close();
    });
    this.#port.onDisconnect.addListener(() => {
      console.debug('The host ended:', (this.#port.error ?? browser.runtime.lastError)?.message);
      this.close();
    });
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  async call<Method extends HostMethod>(
    method: Method,
    params: HostParams<Method>,
    {signal, onUpdate}: CallOptions<Method> = {},
  ): Promise<HostResult<Method>> {
    signal?.throwIfAborted();
    if (!this.#isOpen) throw hostEnded();
    const schemas = HOST_METHODS[method];
    const {promise, resolve, reject} = Promise.withResolvers<HostResult<Method>>();
    const id = this.#send(method, params);
    const abort = (): void => {
      reject(signal?.reason);
      if (this.#isOpen) this.#send('cancel', {request: id});
    };
    const onReply = (reply: HostReply): void => {
      try {
        if (reply.type === 'update') onUpdate?.(parseMessage(schemas.update, reply.update, 'host-failed'));
        else if (reply.type === 'result') resolve(parseMessage(schemas.result, reply.result, 'host-failed'));
        else reject(fromHostFailure(reply.error));
      } catch (error) {
        reject(error);
        this.close();
      }
    };

    this.#calls.set(id, {onReply, fail: reject});
    signal?.addEventListener('abort', abort);
    try {
      return await promise;
    } finally {
      this.#calls.delete(id);
      signal?.removeEventListener('abort', abort);
    }
  }

  close(): void {
    this.#isOpen = false;
    this.#port.disconnect();
    for (const call of this.#calls.values()) call.fail(hostEnded());
  }

  #send<Method extends HostMethod>(method: Method, params: HostParams<Method>): number {
    const id = this.#nextId++;
    this.#port.postMessage({protocol: PROTOCOL_VERSION, id, method, params});
    return id;
  }
}
