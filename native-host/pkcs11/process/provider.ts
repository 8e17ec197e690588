import {CardsignError} from '../../../core/errors.ts';
import type {HostParams, HostResult, Token, TokenOperation} from '../../../core/messages/host.ts';
import type {OperationListener, TokenProvider} from '../../tokens/provider.ts';
import type {ModuleEntry} from '../discovery.ts';
import {ModuleProcess, SPENT} from './child.ts';
import type {CallListener, WorkerCall} from './messages.ts';

const FIRST_PAUSE_MILLISECONDS = 1_000;
const LONGEST_PAUSE_MILLISECONDS = 30_000;

/** A PKCS#11 module in a process of its own, which is started when needed and again after a failure. */
export class ModuleProvider implements TokenProvider {
  readonly name: string;
  readonly path: string;
  readonly #parameters?: string;
  #process?: ModuleProcess;
  #queue: Promise<unknown> = Promise.resolve();
  #closed = false;
  #operations = 0;
  #outdated = false;
  #tokens: Token[] = [];
  /** Keeps a module that fails every time from being restarted at every poll. */
  #setback?: {error: unknown; pause: number; until: number};

  constructor({name, path, parameters}: ModuleEntry) {
    this.name = name;
    this.path = path;
    this.#parameters = parameters;
  }

  async list(): Promise<Token[]> {
    // A module that waits for a person at a keypad is busy, not unresponsive.
    if (this.#operations > 0) return this.#tokens;
    if (this.#setback && performance.now() < this.#setback.until) throw this.#setback.error;
    const afresh = this.#outdated;
    this.#outdated = false;
    try {
      this.#tokens = (await this.#call({type: 'list', afresh})) as Token[];
      this.#setback = undefined;
      return this.#tokens;
    } catch (error) {
      const pause = this.#setback
        ? Math.min(2 * this.#setback.pause, LONGEST_PAUSE_MILLISECONDS)
        : FIRST_PAUSE_MILLISECONDS;
      this.#setback = {error, pause, until: performance.now() + pause};
      this.#tokens = [];
      throw error;
    }
  }

  forget(): void {
    this.#outdated = true;
  }

  async perform<O extends TokenOperation>(
    operation: O,
    params: HostParams<O>,
    listener: OperationListener<O>,
  ): Promise<HostResult<O>> {
    this.#operations++;
    try {
      return (await this.#call({type: 'perform', operation, params}, listener)) as HostResult<O>;
    } finally {
      this.#operations--;
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#process?.close();
  }

  #call(call: WorkerCall, listener?: CallListener): Promise<unknown> {
    const result = this.#queue.then(() => this.#callNow(call, listener));
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #callNow(call: WorkerCall, listener?: CallListener): Promise<unknown> {
    if (this.#closed || listener?.signal.aborted) throw new CardsignError('aborted', 'The request was canceled.');
    if (!this.#process?.alive) this.#process = new ModuleProcess(this.path, this.#parameters);
    const result = await this.#process.call(call, listener);
    if (result !== SPENT) return result;
    await this.#process.close();
    return this.#callNow(call, listener);
  }
}
