/** The page's half of the bridge to a dedicated worker. The worker's calls become the page's own, rights and all. */
import {CardsignError} from '../../core/errors.ts';
import {CALL_EVENT, type PageReply} from '../../core/messages/channel.ts';
import {isA} from '../page/arguments.ts';
import {NOT_RUNNING} from '../page/call.ts';

/** The one message that a worker is sent. Sites ship their own copy of the worker script, so this is versioned. */
export const SHARE_MESSAGE = 'cardsign:share:1';

const STOPPED: PageReply = {
  type: 'error',
  error: {reason: 'extension-stopped', message: NOT_RUNNING},
};

/** `crypto.keys.share` */
export function share(worker: unknown): void {
  if (!isA('Worker', worker)) throw new CardsignError('invalid-argument', 'share takes a dedicated Worker.');
  const {port1: calls, port2: workerEnd} = new MessageChannel();
  calls.onmessage = ({ports}): void => {
    const isUntaken = dispatchEvent(new MessageEvent(CALL_EVENT, {ports: [...ports], cancelable: true}));
    if (isUntaken) ports[0]?.postMessage(STOPPED);
  };
  (worker as Worker).postMessage(SHARE_MESSAGE, [workerEnd]);
}
