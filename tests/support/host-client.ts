// Starts the built host and speaks native messaging to it, as a browser does. The framing is not the host's own code.
import {spawn, type ChildProcessWithoutNullStreams} from 'node:child_process';
import {EventEmitter, once} from 'node:events';
import {mkdtempSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import * as v from 'valibot';
import {
  HOST_METHODS,
  HostReply,
  PROTOCOL_VERSION,
  type HostMethod,
  type HostParams,
  type HostResult,
  type HostUpdate,
  type Inventory,
  type SignParams,
} from '../../core/messages/host.ts';
import {DIST} from './build.ts';

export interface HostCall<M extends HostMethod> {
  id: number;
  /** Rejects with an Error that has the failure's `reason`, `message` and `pin`. */
  result: Promise<HostResult<M>>;
  updates(): HostUpdate<M>[];
  /** The first update, past or future, that passes. Rejects if the request ends without one. */
  until(passes: (update: HostUpdate<M>) => boolean): Promise<HostUpdate<M>>;
  cancel(): Promise<unknown>;
}

/** A string is framed as it is, and anything else as JSON. */
export function frame(message: unknown): Buffer {
  const body = Buffer.from(typeof message === 'string' ? message : JSON.stringify(message));
  const header = Buffer.alloc(4);
  header.writeUInt32LE(body.length);
  return Buffer.concat([header, body]);
}

export class HostClient {
  readonly pid: number;
  /** The host's CARDSIGN_HOME, by which `hostProcesses` finds it. */
  readonly home: string;
  /** The exit code, or null after a signal. */
  readonly exited: Promise<number | null>;
  readonly replies: HostReply[] = [];
  stderr = '';

  readonly #folder = mkdtempSync(join(tmpdir(), 'cardsign-host-'));
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #events = new EventEmitter().setMaxListeners(0);
  #unread = Buffer.alloc(0);
  #ended = false;
  /** Smaller ids are left for raw frames. */
  #nextId = 1000;

  /** Unless `env` says otherwise, the host has an empty home and no modules. */
  constructor(env: NodeJS.ProcessEnv = {}, command = [process.execPath, join(DIST, 'cli', 'host.js')]) {
    this.home = env.CARDSIGN_HOME ?? this.#folder;
    this.#child = spawn(command[0], command.slice(1), {
      env: {...process.env, CARDSIGN_MODULES: '', ...env, CARDSIGN_HOME: this.home},
    });
    this.pid = this.#child.pid!;
    // A host that has ended is reported to whoever awaits a reply.
    this.#child.stdin.on('error', () => {});
    this.#child.stdout.on('data', (chunk: Buffer) => this.#receive(chunk));
    this.#child.stderr.on('data', (text) => (this.stderr += text));
    this.exited = once(this.#child, 'close').then(([code]) => {
      this.#ended = true;
      this.#events.emit('change');
      return code as number | null;
    });
  }

  /** Sends raw bytes; see `frame`. */
  write(bytes: Uint8Array): void {
    this.#child.stdin.write(bytes);
  }

  /** The first reply, past or future, that passes. */
  async reply(passes: (reply: HostReply) => boolean): Promise<HostReply> {
    for (;;) {
      const found = this.replies.find(passes);
      if (found) return found;
      if (this.#ended) throw new Error(`The host ended without the awaited reply.\n${this.stderr}`);
      await once(this.#events, 'change');
    }
  }

  /** The result or the error of a request. */
  outcome(id: number): Promise<HostReply> {
    return this.reply((reply) => reply.id === id && reply.type !== 'update');
  }

  start<M extends HostMethod>(method: M, params: HostParams<M>): HostCall<M> {
    const id = this.#nextId++;
    const schemas = HOST_METHODS[method];
    this.write(frame({protocol: PROTOCOL_VERSION, id, method, params}));
    const result = this.outcome(id).then((reply) => {
      if (reply.type === 'error') throw Object.assign(new Error(), reply.error);
      return v.parse(schemas.result, reply.type === 'result' && reply.result) as HostResult<M>;
    });
    result.catch(() => {}); // A watch always ends in an error, which few callers await.
    const updates = () =>
      this.replies.flatMap((reply) =>
        reply.id === id && reply.type === 'update' ? [v.parse(schemas.update, reply.update) as HostUpdate<M>] : [],
      );
    const until: HostCall<M>['until'] = async (passes) => {
      await this.reply((reply) => reply.id === id && (reply.type !== 'update' || updates().some(passes)));
      const found = updates().find(passes);
      if (found) return found;
      await result;
      throw new Error(`${method} ended without the awaited update.`);
    };
    return {id, result, updates, until, cancel: () => this.call('cancel', {request: id})};
  }

  call<M extends HostMethod>(method: M, params: HostParams<M>): Promise<HostResult<M>> {
    return this.start(method, params).result;
  }

  /** Watches until an inventory passes: by default, the first complete one. */
  async inventory(passes = (inventory: Inventory) => inventory.complete): Promise<Inventory> {
    const watch = this.start('watch', {});
    const inventory = await watch.until(passes);
    await watch.cancel();
    return inventory;
  }

  /** The signatures, in the order of the inputs. */
  async sign(params: SignParams): Promise<Buffer[]> {
    const call = this.start('sign', params);
    await call.result;
    const signatures: Buffer[] = [];
    for (const {index, signature} of call.updates()) signatures[index] = Buffer.from(signature, 'base64');
    return signatures;
  }

  /** Ends the host's input, as a browser does, and gives the exit code. */
  async close(): Promise<number | null> {
    this.#child.stdin.end();
    const code = await this.exited;
    rmSync(this.#folder, {recursive: true, force: true});
    return code;
  }

  #receive(chunk: Buffer): void {
    this.#unread = Buffer.concat([this.#unread, chunk]);
    while (this.#unread.length >= 4) {
      const end = 4 + this.#unread.readUInt32LE();
      if (this.#unread.length < end) break;
      this.replies.push(v.parse(HostReply, JSON.parse(this.#unread.toString('utf8', 4, end))));
      this.#unread = this.#unread.subarray(end);
    }
    this.#events.emit('change');
  }
}
