import {setTimeout as delay} from 'node:timers/promises';
import {CardsignError} from '../../core/errors.ts';
import type {KeyAccess, SignParams, Token} from '../../core/messages/host.ts';
import type {SignListener} from '../tokens/provider.ts';
import {Pkcs11Error} from './binding/error.ts';
import {Library} from './binding/library.ts';
import type {Ulong} from './binding/types.ts';
import {withLogin, type Login} from './login.ts';
import {toOperation} from './mechanisms.ts';
import {Session} from './session.ts';
import {signAll} from './signing.ts';
import {TokenCache, type CachedToken} from './token-cache.ts';

/** pcscd looks at a reader every 400 ms. */
const REMOVAL_NOTICE_MILLISECONDS = 1000;

/** A PKCS#11 module loaded into this process. It takes one call at a time. */
export class Module {
  readonly #library: Library;
  /** Where each token was last seen, to tell a swap from a removal. */
  readonly #lastSlot = new Map<string, Ulong>();
  /** Present while the module is initialized. */
  #cache?: TokenCache;

  constructor(path: string) {
    this.#library = new Library(path);
  }

  list(): Token[] {
    return this.#refresh().map(({token}) => token);
  }

  async sign(params: SignParams, listener: SignListener): Promise<void> {
    const cached = this.#locate(params);
    const schemes = cached.token.keys.find((key) => key.publicKey === params.publicKey)?.schemes ?? [];
    const operations = params.inputs.map((input) => toOperation(input, schemes));
    const keyIds = cached.keyIds.get(params.publicKey) ?? [];
    await this.#unlocked(cached, params, (session, login) => signAll(session, login, keyIds, operations, listener));
  }

  finalize(): void {
    if (this.#cache) this.#library.attempt('C_Finalize', null);
    this.#cache = undefined;
  }

  #refresh(): CachedToken[] {
    if (!this.#cache) {
      this.#library.call('C_Initialize', null);
      this.#cache = new TokenCache(this.#library);
    }
    const present = this.#cache.refresh();
    for (const {token, session} of present) this.#lastSlot.set(token.id, session.slot.id);
    return present;
  }

  /** A PIN typed for one card must never cost another card a try. */
  #locate({token: id, publicKey}: KeyAccess): CachedToken {
    const present = this.#refresh();
    const found = present.find(({token, keyIds}) => token.id === id && keyIds.has(publicKey));
    if (found) return found;
    if (present.some(({session}) => session.slot.id === this.#lastSlot.get(id))) {
      throw new CardsignError('card-changed', 'The card in the reader does not hold the chosen key.');
    }
    throw new CardsignError('card-removed', 'The card was removed.');
  }

  /** A card pulled out in the middle of a command can give any error, before the reader has told of its absence. */
  async #throwIfPulled(access: KeyAccess, error: Pkcs11Error): Promise<void> {
    if (error.reason === 'card-failed') await delay(REMOVAL_NOTICE_MILLISECONDS);
    this.#locate(access);
  }

  /** Works in a session of its own, whose end also ends an operation that failed halfway. */
  async #unlocked(
    cached: CachedToken,
    access: KeyAccess,
    work: (session: Session, login: Login) => Promise<void>,
  ): Promise<void> {
    const session = new Session(cached.session.slot);
    let triesRestored = false as boolean;
    try {
      await withLogin(session, access, (login) => {
        triesRestored = login.status.tries !== 'unknown';
        return work(session, login);
      }).finally(() => session.close());
    } catch (error) {
      cached.pinExpiry = 0;
      if (error instanceof Pkcs11Error) await this.#throwIfPulled(access, error);
      throw error;
    } finally {
      // OpenSC goes on reporting the final try after a good PIN, until it starts afresh.
      if (triesRestored) this.finalize();
    }
  }
}
