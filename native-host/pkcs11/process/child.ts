import {fork, type ChildProcess} from 'node:child_process';
import {devNull} from 'node:os';
import {join} from 'node:path';
import {fromHostFailure} from '../../../core/pin-error.ts';
import {ProviderError} from '../../tokens/failure.ts';
import {GRACE_MILLISECONDS} from './lifeline.ts';
import type {CallListener, WorkerCall, WorkerReply, WorkerRequest} from './messages.ts';

/** The build puts all of the host's files in one folder. */
const WORKER = join(import.meta.dirname, 'pkcs11-worker.js');

/** How long a call may be silent before the process is killed. */
const SILENCE_MILLISECONDS = {list: 60_000, perform: 45_000, keypad: 180_000, generate: 300_000, cancel: 3_000};

function patienceFor(request: WorkerRequest): number {
  if (request.type === 'perform' && request.operation === 'generateKeys') return SILENCE_MILLISECONDS.generate;
  return SILENCE_MILLISECONDS[request.type === 'perform' && request.params.pin === null ? 'keypad' : request.type];
}

/** The result of a call that has to be made again in a new process. */
export const SPENT = Symbol('spent');

/** The host's end of a module's process. */
export class ModuleProcess {
  readonly #child: ChildProcess;
  readonly #ended: Promise<void>;
  #death?: ProviderError;
  #open?: {receive(reply: WorkerReply): void; reject(error: Error): void};
  #timer?: NodeJS.Timeout;

  constructor(path: string, parameters = '') {
    // Without its file cache, OpenSC cannot hide a renewed certificate.
    const env = {...process.env, XDG_CACHE_HOME: devNull};
    // Whatever a module prints must stay out of the host's stdout, which carries the protocol.
    this.#child = fork(WORKER, [path, parameters], {stdio: ['pipe', 'ignore', 'inherit', 'ipc'], execArgv: [], env});
    this.#child.on('message', (reply: WorkerReply) => this.#open?.receive(reply));
    this.#ended = new Promise((resolve) => {
      const end = (cause: string): void => {
        this.#kill(new ProviderError('crashed', `The card driver stopped unexpectedly (${cause}).`));
        resolve();
      };
      this.#child.on('exit', (code, signal) => end(signal ?? `exit code ${code}`));
      this.#child.on('error', (error) => end(error.message));
    });
  }

  get alive(): boolean {
    return !this.#death;
  }

  /** The caller waits for one call to settle before it makes the next. */
  async call(call: WorkerCall, listener?: CallListener): Promise<unknown> {
    const cancel = (): void => this.#send({type: 'cancel'});
    listener?.signal.addEventListener('abort', cancel);
    try {
      return await new Promise((resolve, reject) => {
        const receive = (reply: WorkerReply): void => {
          if (reply.type === 'update') {
            this.#timer?.refresh();
            listener?.sendUpdate(reply.update);
          } else if (reply.type === 'done') resolve(reply.result);
          else if (reply.type === 'spent') resolve(SPENT);
          else
            reject(reply.kind ? new ProviderError(reply.kind, reply.failure.message) : fromHostFailure(reply.failure));
        };
        this.#open = {receive, reject};
        this.#send(call);
      });
    } finally {
      this.#open = undefined;
      clearTimeout(this.#timer);
      listener?.signal.removeEventListener('abort', cancel);
    }
  }

  async close(): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), GRACE_MILLISECONDS);
    await this.#ended;
    clearTimeout(timer);
  }

  #send(request: WorkerRequest): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#kill(new ProviderError('unresponsive', 'The card driver stopped answering.'));
    }, patienceFor(request));
    // The channel closes only when the process ends, which `exit` reports with its cause.
    this.#child.send(request, () => undefined);
  }

  #kill(cause: ProviderError): void {
    this.#death ??= cause;
    this.#child.kill('SIGKILL');
    this.#open?.reject(this.#death);
  }
}
