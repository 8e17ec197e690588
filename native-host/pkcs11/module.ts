import {basename} from 'node:path';
import {setTimeout as delay, setImmediate as nextTurn} from 'node:timers/promises';
import {CardsignError} from '../../core/errors.ts';
import type {PinStatus, Token, TokenAccess} from '../../core/messages/host.ts';
import {PinError} from '../../core/pin-error.ts';
import {Pkcs11Error} from './binding/error.ts';
import {Library} from './binding/library.ts';
import type {Ulong} from './binding/types.ts';
import {Login} from './login.ts';
import {checkAttempt, explainRefusal, withTryUsed} from './pin-rules.ts';
import {Session} from './session.ts';
import {TokenCache, type CachedToken} from './token-cache.ts';

/** pcscd looks at a reader every 400 ms. */
const REMOVAL_NOTICE_MILLISECONDS = 1000;

/** The one module known to end a card's sessions however briefly the card was out. */
const NOTICES_SWAPS = /opensc-pkcs11\./i;

type Access = TokenAccess & {publicKey?: string};

/** Leaves out a module's store of CA certificates, which it has with or without a card. */
function countWithKeys(tokens: CachedToken[]): number {
  return tokens.filter(({token}) => token.keys.length > 0).length;
}

/** A PKCS#11 module loaded into this process. It takes one call at a time. */
export class Module {
  readonly #library: Library;
  /** Where each token was last seen, to tell a swap from a removal. */
  readonly #lastSlot = new Map<string, Ulong>();
  /** The tokens whose last PIN from here was wrong. */
  readonly #refused = new Set<string>();
  readonly #parameters?: string;
  readonly #noticesSwaps: boolean;
  /** Present while the module is initialized. */
  #cache?: TokenCache;
  /** How many tokens with keys were last found. Absent until the module has been asked. */
  #lastCount?: number;

  constructor(path: string, parameters?: string) {
    this.#parameters = parameters;
    this.#noticesSwaps = NOTICES_SWAPS.test(basename(path));
    this.#library = new Library(path);
  }

  list(): Token[] {
    return this.#refresh().map(({token}) =>
      this.#refused.has(token.id) ? {...token, pin: withTryUsed(token.pin)} : token,
    );
  }

  finalize(): void {
    if (this.#cache) this.#library.attempt('C_Finalize', null);
    this.#cache = undefined;
  }

  /** Goes before any use of a PIN. ykcs11 misses a swap between two calls, and takes the new card for the old. */
  forgetUnsureCards(): void {
    if (!this.#noticesSwaps) this.finalize();
  }

  /** Starts the module again if it was finalized. False if that may have lost tokens: CACKey finds no card twice. */
  resume(): boolean {
    const expected = this.#lastCount;
    if (this.#cache || expected === undefined) return true;
    try {
      // With no card to find, a module that has gone blind cannot be told from a sound one.
      return countWithKeys(this.#refresh()) >= Math.max(expected, this.#noticesSwaps ? 0 : 1);
    } catch {
      return false; // If the fault lasts, the next process reports it.
    }
  }

  #refresh(): CachedToken[] {
    if (!this.#cache) {
      this.#library.initialize(this.#parameters);
      this.#cache = new TokenCache(this.#library);
    }
    const present = this.#cache.refresh();
    this.#lastCount = countWithKeys(present);
    for (const {token, session} of present) this.#lastSlot.set(token.id, session.slot.id);
    return present;
  }

  /** A PIN typed for one card must never cost another card a try. */
  locate({token: id, publicKey}: Access): CachedToken {
    const present = this.#refresh();
    const found = present.find(
      ({token, keyIds}) => token.id === id && (publicKey === undefined || keyIds.has(publicKey)),
    );
    if (found) return found;
    if (present.some(({session}) => session.slot.id === this.#lastSlot.get(id))) {
      throw new CardsignError('card-changed', 'The reader holds another card, or the card no longer holds the key.');
    }
    throw new CardsignError('card-removed', 'The card was removed.');
  }

  /** Checks the PIN and runs `work` in a session of its own, whose end also ends an operation that failed halfway. */
  async unlocked<Result>(
    cached: CachedToken,
    access: Access,
    {signal, writable}: {signal: AbortSignal; writable?: boolean},
    work: (session: Session, login: Login) => Result | Promise<Result>,
  ): Promise<Result> {
    let session: Session | undefined;
    let login: Login | undefined;
    let status = cached.token.pin;
    let startAfresh = false;
    try {
      try {
        session = new Session(cached.session.slot, {writable});
        status = session.slot.tokenInfo().pin;
        this.#checkCard(cached, access);
        checkAttempt(status, access);
        await nextTurn(); // A request canceled by now costs no try.
        signal.throwIfAborted();
        login = new Login(session, status.keypad ? null : access.pin, () => this.#checkCard(cached, access));
        login.verify();
        this.#refused.delete(access.token);
        // OpenSC goes on reporting the final try after a good PIN.
        startAfresh = status.tries !== 'unknown';
        return await work(session, login);
      } finally {
        login?.end();
        session?.close();
      }
    } catch (error) {
      cached.pinExpiry = 0;
      const failure = error instanceof Pkcs11Error ? await this.#explain(error, cached, access, status) : error;
      // After a fault, what the module believes of the card cannot be trusted.
      startAfresh ||= failure instanceof Pkcs11Error;
      if (failure instanceof PinError && failure.reason === 'pin-incorrect') this.#refused.add(access.token);
      throw failure;
    } finally {
      if (startAfresh) this.finalize();
    }
  }

  /** A session opened on a slot reaches whatever card is there now, but the listing's session dies with its card. */
  #checkCard(cached: CachedToken, access: Access): void {
    if (this.locate(access).session !== cached.session) {
      throw new CardsignError('card-reset', 'The card was reset or reinserted.');
    }
  }

  async #explain(error: Pkcs11Error, cached: CachedToken, access: Access, before: PinStatus): Promise<Error> {
    // A card pulled out in the middle of a command can give any error, before the reader has told of its absence.
    if (error.reason === 'card-failed') {
      await delay(REMOVAL_NOTICE_MILLISECONDS);
      // It may be back by now, and its silence must not pass for a refusal of the PIN.
      if (this.#noticesSwaps) this.#checkCard(cached, access);
    }
    const {slot} = this.locate(access).session;
    return explainRefusal(error, () => {
      try {
        return slot.tokenInfo().pin;
      } catch {
        return before; // The refusal matters more than the count.
      }
    });
  }
}
