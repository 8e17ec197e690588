import {CardsignError} from '../../../core/errors.ts';
import type {SignParams, Token} from '../../../core/messages/host.ts';
import type {SignListener, TokenProvider} from '../../tokens/provider.ts';
import {ModuleProcess} from './child.ts';
import type {WorkerCall} from './messages.ts';

const FIRST_PAUSE_MILLISECONDS = 1_000;
const LONGEST_PAUSE_MILLISECONDS = 30_000;

/** A PKCS#11 module in a process of its own, which is started when needed and again after a failure. */
export class ModuleProvider implements TokenProvider {
  /** The module's path. */
  readonly name: string;
  #process?: ModuleProcess;
  #queue: Promise<unknown> = Promise.resolve();
  #closed = false;
  #signing = 0;
  #tokens: Token[] = [];
  /** Keeps a module that fails every time from being restarted at every poll. */
  #setback?: {error: unknown; pause: number; until: number};

  constructor(path: string) {
    this.name = path;
  }

  async list(): Promise<Token[]> {
    // A module that waits for a person at a keypad is busy, not unresponsive.
    if (this.#signing > 0) return this.#tokens;
    if (this.#setback && performance.now() < this.#setback.until) throw this.#setback.error;
    try {
      this.#tokens = (await this.#call({type: 'list'})) ?? [];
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

  async sign(params: SignParams, listener: SignListener): Promise<void> {
    this.#signing++;
    try {
      await this.#call({type: 'sign', params}, listener);
    } finally {
      this.#signing--;
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#process?.close();
  }

  #call(call: WorkerCall, listener?: SignListener): Promise<Token[] | undefined> {
    const result = this.#queue.then(() => {
      if (this.#closed || listener?.signal.aborted) throw new CardsignError('aborted', 'The request was canceled.');
      if (!this.#process?.alive) this.#process = new ModuleProcess(this.name);
      return this.#process.call(call, listener);
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }
}
