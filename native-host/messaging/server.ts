import type {Readable, Writable} from 'node:stream';
import {CardsignError} from '../../core/errors.ts';
import {HOST_METHODS, HostRequest, type HostMethod, type HostReply} from '../../core/messages/host.ts';
import {toHostFailure} from '../../core/pin-error.ts';
import type {Tokens} from '../tokens/registry.ts';
import {encodeFrame, readFrames} from './framing.ts';
import type {Handler, RequestContext} from './handler.ts';
import {cancel} from './requests/cancel.ts';
import {hello} from './requests/hello.ts';
import {operations} from './requests/operations.ts';
import {watch} from './requests/watch.ts';
import {idOf, methodOf, NO_REQUEST, parseJson, validate} from './validation.ts';

/** A `cancel` is always taken, since it makes room. */
const MAX_OPEN_REQUESTS = 1024;

const HANDLERS: {[M in HostMethod]: Handler<M>} = {hello, watch, cancel, ...operations};

async function dispatch<M extends HostMethod>(
  method: M,
  params: unknown,
  context: RequestContext<M>,
): Promise<unknown> {
  return HANDLERS[method](validate(HOST_METHODS[method].params, params, 'params'), context);
}

/** Answers requests, several at a time, until the input ends. */
export async function serve(input: Readable, output: Writable, tokens: Tokens): Promise<void> {
  const open = new Map<number, AbortController>();

  function send(reply: HostReply): void {
    output.write(encodeFrame(reply));
  }

  function sendError(id: number, error: unknown): void {
    send({type: 'error', id, error: toHostFailure(error)});
  }

  function fail(id: number, error: unknown): void {
    const controller = open.get(id);
    if (!controller) return;
    open.delete(id);
    controller.abort(error);
    sendError(id, error);
  }

  function cancelRequest(id: number): void {
    fail(id, new CardsignError('aborted', 'The request was canceled.'));
  }

  async function answer(id: number, message: unknown, signal: AbortSignal): Promise<void> {
    function reply(content: HostReply): void {
      if (signal.aborted) return;
      try {
        send(content);
        if (content.type === 'result') open.delete(id);
      } catch (error) {
        fail(id, error);
      }
    }
    try {
      const request = validate(HostRequest, message, 'request');
      if (open.size > MAX_OPEN_REQUESTS && request.method !== 'cancel') {
        throw new CardsignError('too-large', `${MAX_OPEN_REQUESTS} requests are open, which is the limit.`);
      }
      const sendUpdate = (update: unknown): void => reply({type: 'update', id, update});
      const result = await dispatch(methodOf(request), request.params, {tokens, signal, sendUpdate, cancelRequest});
      reply({type: 'result', id, result});
    } catch (error) {
      if (!signal.aborted) fail(id, error);
    }
  }

  function receive(body: Buffer): void {
    try {
      const message = parseJson(body);
      const id = idOf(message);
      if (open.has(id)) throw new CardsignError('invalid-argument', `Request ${id} is still open.`);
      const controller = new AbortController();
      open.set(id, controller);
      void answer(id, message, controller.signal);
    } catch (error) {
      sendError(NO_REQUEST, error);
    } finally {
      body.fill(0); // It may hold a PIN.
    }
  }

  try {
    for await (const body of readFrames(input)) receive(body);
  } catch (error) {
    sendError(NO_REQUEST, error);
    throw error;
  } finally {
    for (const id of open.keys()) cancelRequest(id);
  }
}
