/** Starts a host and speaks to it as a browser does. It only ever sends `hello` and `watch`, which take no PIN. */
import {spawn, type ChildProcessWithoutNullStreams} from 'node:child_process';
import {dirname} from 'node:path';
import * as v from 'valibot';
import {HOST_METHODS, HostReply, Inventory, PROTOCOL_VERSION, type HostResult} from '../../core/messages/host.ts';
import {windowsProgram} from '../install/programs.ts';
import {encodeFrame, readFrames} from '../messaging/framing.ts';

/** Listing takes longer than the host's own patience with a module. */
const PATIENCE_SECONDS = {hello: 10, watch: 20};
const EXIT_MILLISECONDS = 2000;
const MAX_COMPLAINT_LENGTH = 4096;

export class HostSession {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #frames: AsyncGenerator<Buffer, unknown>;
  readonly #closed: Promise<unknown>;
  #complaints = '';
  #id = 0;

  static ofLauncher(launcher: string): HostSession {
    const cwd = dirname(launcher);
    if (process.platform !== 'win32') return new HostSession(spawn(launcher, {cwd}));
    // Through a variable, so that cmd.exe expands nothing within the path.
    const env = {...process.env, CARDSIGN_LAUNCHER: launcher};
    const options = {cwd, env, windowsVerbatimArguments: true, windowsHide: true};
    return new HostSession(spawn(windowsProgram('cmd.exe'), ['/d /s /c ""%CARDSIGN_LAUNCHER%""'], options));
  }

  constructor(child: ChildProcessWithoutNullStreams) {
    this.#child = child;
    this.#frames = readFrames(child.stdout);
    this.#closed = new Promise((resolve) => child.on('close', resolve));
    const note = (text: string): void => {
      this.#complaints = (this.#complaints + text).slice(0, MAX_COMPLAINT_LENGTH);
    };
    child.on('error', (error) => note(error.message));
    child.stderr.setEncoding('utf8').on('data', note);
    // A host that has ended is reported to whoever awaits its reply.
    child.stdin.on('error', () => undefined);
  }

  hello(): Promise<HostResult<'hello'>> {
    return this.#ask('hello', (reply) => reply.type === 'result' && v.parse(HOST_METHODS.hello.result, reply.result));
  }

  inventory(): Promise<Inventory> {
    return this.#ask('watch', (reply) => {
      const inventory = reply.type === 'update' && v.parse(Inventory, reply.update);
      return inventory && inventory.complete && inventory;
    });
  }

  async close(): Promise<void> {
    this.#child.stdin.end();
    await within(EXIT_MILLISECONDS, this.#closed, 'It did not end.').catch(() => this.#child.kill('SIGKILL'));
    // A process that the launcher left behind may hold the pipes open.
    this.#child.stdout.destroy();
    this.#child.stderr.destroy();
  }

  #ask<T>(method: 'hello' | 'watch', pick: (reply: HostReply) => T | false): Promise<T> {
    const seconds = PATIENCE_SECONDS[method];
    this.#child.stdin.write(encodeFrame({protocol: PROTOCOL_VERSION, id: ++this.#id, method, params: {}}));
    return within(seconds * 1000, this.#read(pick), `It gave no answer in ${seconds} seconds.`);
  }

  async #read<T>(pick: (reply: HostReply) => T | false): Promise<T> {
    for (;;) {
      const reply = await this.#next().catch((cause: unknown) => {
        throw new Error('It printed something that is not a message.', {cause});
      });
      if (!reply) break;
      if (reply.type === 'error') throw new Error(reply.error.message);
      const picked = pick(reply);
      if (picked !== false) return picked;
    }
    await this.#closed;
    const lines = this.#complaints.trim().split(/\r?\n/);
    const complaint = lines.find((line) => /^\w*Error\b/.test(line)) ?? lines.at(-1) ?? '';
    throw new Error(`It ended without an answer. ${complaint}`.trim());
  }

  async #next(): Promise<HostReply | undefined> {
    const frame = await this.#frames.next();
    return frame.done ? undefined : v.parse(HostReply, JSON.parse(frame.value.toString()));
  }
}

function within<T>(milliseconds: number, work: Promise<T>, message: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(message)), milliseconds);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}
