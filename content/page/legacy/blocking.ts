import {CardsignError} from '../../../core/errors.ts';
import {BLOCKING_EVENTS, type PageMessage, type PageReply} from '../../../core/messages/channel.ts';
import {NOT_RUNNING} from '../call.ts';

/** Sends one call, and returns only with its answer: the bridge waits inside the event's listener. */
export function callBlocking(method: string, params: object): unknown {
  const message: PageMessage = {type: 'call', method, params};
  let reply: PageReply | undefined;
  const onReply = (event: Event): void => {
    reply = JSON.parse((event as CustomEvent<string>).detail) as PageReply;
  };
  addEventListener(BLOCKING_EVENTS.reply, onReply);
  dispatchEvent(new CustomEvent(BLOCKING_EVENTS.call, {detail: JSON.stringify(message)}));
  removeEventListener(BLOCKING_EVENTS.reply, onReply);
  if (reply?.type === 'result') return reply.value;
  if (reply) throw new CardsignError(reply.error.reason, reply.error.message);
  throw new CardsignError('extension-stopped', NOT_RUNNING);
}
