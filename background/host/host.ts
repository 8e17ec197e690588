import {CardsignError} from '../../core/errors.ts';
import {PROTOCOL_VERSION, type HostMethod, type HostParams, type HostResult} from '../../core/messages/host.ts';
import type {SigningStatus} from '../../core/messages/page/signing.ts';
import {HostConnection, type CallOptions} from './connection.ts';

const GREETING_TIMEOUT_MS = 20_000;
/** The host stays this long after its last call, so that a second signature finds the card already read. */
const LINGER_MS = 20_000;

async function greet(connection: HostConnection): Promise<HostConnection> {
  const hello = await connection
    .call('hello', {}, {signal: AbortSignal.timeout(GREETING_TIMEOUT_MS)})
    .catch(() => null);
  if (hello && hello.protocol >= PROTOCOL_VERSION) return connection;
  connection.close();
  throw hello
    ? new CardsignError('host-outdated', 'The Cardsign host on this computer is too old for this extension.')
    : new CardsignError('host-missing', 'The Cardsign host is not installed on this computer, or does not start.');
}

/** The native host: started by the first call, shared by all, and stopped when idle. */
export class Host {
  #current?: {connection: HostConnection; greeted: Promise<HostConnection>};
  #users = 0;
  #lingering?: ReturnType<typeof setTimeout>;

  call<Method extends HostMethod>(
    method: Method,
    params: HostParams<Method>,
    options?: CallOptions<Method>,
  ): Promise<HostResult<Method>> {
    return this.#use((connection) => connection.call(method, params, options));
  }

  async status(): Promise<SigningStatus['host']> {
    try {
      return await this.#use(() => Promise.resolve('ready' as const));
    } catch (error) {
      return error instanceof CardsignError && error.reason === 'host-outdated' ? 'outdated' : 'missing';
    }
  }

  /** Ends the host, and so its sessions with the cards, without the usual wait. A call that is running keeps it. */
  stopIfIdle(): void {
    if (this.#users === 0) this.#current?.connection.close();
  }

  async #use<Result>(work: (connection: HostConnection) => Promise<Result>): Promise<Result> {
    clearTimeout(this.#lingering);
    this.#users++;
    try {
      if (!this.#current?.connection.isOpen) {
        const connection = new HostConnection();
        this.#current = {connection, greeted: greet(connection)};
      }
      return await work(await this.#current.greeted);
    } finally {
      if (--this.#users === 0) this.#lingering = setTimeout(() => this.#current?.connection.close(), LINGER_MS);
    }
  }
}
