/** The process in which one module runs, so that its crash or hang harms no other. Its argument is the module's path. */
import {toBase64} from '../../core/encoding/base64.ts';
import {CardsignError} from '../../core/errors.ts';
import type {Token} from '../../core/messages/host.ts';
import {ProviderError, toHostFailure} from '../tokens/failure.ts';
import {Module} from './module.ts';
import {holdLifeline} from './process/lifeline.ts';
import type {WorkerCall, WorkerReply, WorkerRequest} from './process/messages.ts';

let loaded: Module | undefined;
let current: AbortController | undefined;

function send(reply: WorkerReply): void {
  // The callback takes the error of a closed channel, which `disconnect` deals with.
  process.send?.(reply, () => undefined);
}

async function perform(call: WorkerCall, signal: AbortSignal): Promise<Token[] | undefined> {
  loaded ??= new Module(process.argv[2] ?? '');
  switch (call.type) {
    case 'list':
      return loaded.list();
    case 'sign':
      await loaded.sign(call.params, {
        signal,
        onSignature: (index, signature) => send({type: 'signature', index, signature: toBase64(signature)}),
      });
      return undefined;
  }
}

holdLifeline();

process.on('message', (request: WorkerRequest) => {
  if (request.type === 'cancel') {
    current?.abort(new CardsignError('aborted', 'The request was canceled.'));
    return;
  }
  current = new AbortController();
  perform(request, current.signal).then(
    (tokens) => send({type: 'done', tokens}),
    (error: unknown) => {
      send({
        type: 'failed',
        failure: toHostFailure(error),
        kind: error instanceof ProviderError ? error.kind : undefined,
      });
    },
  );
});

process.on('disconnect', () => {
  loaded?.finalize();
  process.exit();
});
