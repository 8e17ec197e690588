import {CardsignError, messageOf} from '../../core/errors.ts';
import {
  CALL_EVENT,
  type PageMessage,
  type PageMethod,
  type PageReply,
  type PageUpdate,
} from '../../core/messages/channel.ts';

export const NOT_RUNNING = 'Cardsign is no longer running in this page. Reload the page.';

/** The background checks the values, so the page script need only name them. */
export type Unchecked<Params> = Params extends object ? {[Key in keyof Params]?: unknown} : Params;

/** Sends one call to the background. The arguments are copied before this returns. */
export function call<Method extends PageMethod>(
  method: Method['name'],
  params: Unchecked<Method['params']>,
  signal?: AbortSignal,
  onUpdate?: (update: unknown) => void,
): Promise<Method['result']> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw new CardsignError('aborted', 'The signal had already fired.');
    const {port1: channel, port2: bridgeEnd} = new MessageChannel();
    const send = (message: PageMessage): void => channel.postMessage(message);
    try {
      send({type: 'call', method, params});
    } catch (error) {
      throw new CardsignError('invalid-argument', `An argument is not plain data: ${messageOf(error)}`);
    }
    if (dispatchEvent(new MessageEvent(CALL_EVENT, {ports: [bridgeEnd], cancelable: true}))) {
      throw new CardsignError('extension-stopped', NOT_RUNNING);
    }

    // The background rejects an aborted call, so that by then the origin is free to ask again.
    const abort = (): void => send({type: 'abort'});
    signal?.addEventListener('abort', abort);
    channel.onmessage = ({data: reply}: MessageEvent<PageReply | PageUpdate>): void => {
      if (reply.type === 'update') {
        onUpdate?.(reply.update);
        return;
      }
      signal?.removeEventListener('abort', abort);
      channel.close();
      if (reply.type === 'result') resolve(reply.value);
      else reject(new CardsignError(reply.error.reason, reply.error.message, {details: reply.error.details}));
    };
  });
}
