/** The process in which one module runs, so that its crash or hang harms no other. Its arguments are Module's. */
import {CardsignError} from '../../core/errors.ts';
import {toHostFailure} from '../../core/pin-error.ts';
import {ProviderError} from '../tokens/failure.ts';
import {Module} from './module.ts';
import {perform} from './operations.ts';
import {holdLifeline} from './process/lifeline.ts';
import type {WorkerCall, WorkerReply, WorkerRequest} from './process/messages.ts';

let loaded: Module | undefined;
let current: AbortController | undefined;

function send(reply: WorkerReply): void {
  // The callback takes the error of a closed channel, which `disconnect` deals with.
  process.send?.(reply, () => undefined);
}

async function answer(call: WorkerCall, signal: AbortSignal): Promise<WorkerReply> {
  loaded ??= new Module(process.argv[2] ?? '', process.argv[3]);
  if (call.type === 'perform') loaded.forgetUnsureCards();
  else if (call.afresh) loaded.finalize();
  if (!loaded.resume()) return {type: 'spent'};
  if (call.type === 'list') return {type: 'done', result: loaded.list()};
  const sendUpdate = (update: unknown): void => send({type: 'update', update});
  return {type: 'done', result: await perform(loaded, call.operation, call.params, {signal, sendUpdate})};
}

holdLifeline();

process.on('message', (request: WorkerRequest) => {
  if (request.type === 'cancel') {
    current?.abort(new CardsignError('aborted', 'The request was canceled.'));
    return;
  }
  current = new AbortController();
  answer(request, current.signal).then(send, (error: unknown) => {
    send({
      type: 'failed',
      failure: toHostFailure(error),
      kind: error instanceof ProviderError ? error.kind : undefined,
    });
  });
});

process.on('disconnect', () => {
  loaded?.finalize();
  process.exit();
});
