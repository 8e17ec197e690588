/** The site's own session store. The verifier keeps no state, so this is what makes a nonce single-use. */
import {randomUUID} from 'node:crypto';
import {createNonce, type Signer} from '../../sdk/verify/index.ts';

const COOKIE = 'cardsign-demo';
const NONCE_LIFETIME_MS = 10 * 60_000;

export interface Order {
  item: string;
  quantity: string;
  attachment?: string;
}

export class Session {
  /** Undefined until the card has logged in. */
  person?: Signer;
  orders: Order[] = [];
  #id = randomUUID();
  /** With the time at which each expires. */
  readonly #nonces = new Map<string, number>();
  #loginNonce?: string;

  get cookie(): string {
    return `${COOKIE}=${this.#id}`;
  }

  issueNonce(): string {
    const nonce = createNonce();
    this.#nonces.set(nonce, Date.now() + NONCE_LIFETIME_MS);
    return nonce;
  }

  /** True once, and only for a fresh nonce of this session. */
  spendNonce(nonce = ''): boolean {
    const expiry = this.#nonces.get(nonce) ?? 0;
    this.#nonces.delete(nonce);
    return Date.now() < expiry;
  }

  /** A login token does not say which nonce it covers, so the session must remember. */
  beginLogin(): string {
    return (this.#loginNonce = this.issueNonce());
  }

  takeLoginNonce(): string | undefined {
    return this.spendNonce(this.#loginNonce) ? this.#loginNonce : undefined;
  }

  /** Under a new id, so that one which somebody knew before the login is worth nothing after it. */
  restart(person?: Signer): void {
    this.#id = randomUUID();
    this.#nonces.clear();
    this.person = person;
    this.orders = [];
  }
}

export class Sessions {
  readonly #all: Session[] = [];

  /** The session that the request's cookies name, or a new one. */
  open(cookieHeader = ''): Session {
    const cookies = cookieHeader.split('; ');
    const session = this.#all.find(({cookie}) => cookies.includes(cookie)) ?? new Session();
    if (!this.#all.includes(session)) this.#all.push(session);
    return session;
  }
}
