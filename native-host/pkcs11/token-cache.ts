/**
 * Reading a card takes dozens of commands, so each token is read once. A session is kept open on it: while that lives
 * and finds the same objects, it is the same token, and finding that out sends the card nothing.
 */
import {CardsignError} from '../../core/errors.ts';
import {CKO} from './binding/constants.ts';
import {hasCode, Pkcs11Error} from './binding/error.ts';
import type {Library} from './binding/library.ts';
import type {Ulong} from './binding/types.ts';
import {readToken, type TokenContents} from './listing.ts';
import {Session} from './session.ts';
import {Slot} from './slot.ts';

/** Another program may use up or restore tries. Signing never relies on the remembered state. */
const PIN_STATUS_MILLISECONDS = 30_000;

export interface CachedToken extends TokenContents {
  session: Session;
  objects: string;
  /** When to read the PIN's state again. */
  pinExpiry: number;
}

function objectsOf(session: Session): string {
  const classes = [CKO.CERTIFICATE, CKO.PUBLIC_KEY, CKO.SECRET_KEY];
  return classes
    .flatMap((objectClass) => session.find(objectClass))
    .sort()
    .join();
}

function isUnchanged(cached: CachedToken): boolean {
  try {
    if (objectsOf(cached.session) !== cached.objects) return false;
    if (performance.now() >= cached.pinExpiry) {
      cached.token.pin = cached.session.slot.tokenInfo().pin;
      cached.pinExpiry = performance.now() + PIN_STATUS_MILLISECONDS;
    }
    return true;
  } catch (error) {
    if (error instanceof Pkcs11Error) return false;
    throw error;
  }
}

function read(slot: Slot): CachedToken | undefined {
  const info = slot.tokenInfo();
  if (!info.initialized) return undefined;
  const session = new Session(slot);
  try {
    const objects = objectsOf(session);
    return {...readToken(session, info), session, objects, pinExpiry: performance.now() + PIN_STATUS_MILLISECONDS};
  } catch (error) {
    session.close();
    throw error;
  }
}

function isAbsence(error: unknown): boolean {
  return hasCode(error, 'TOKEN_NOT_RECOGNIZED') || (error instanceof CardsignError && error.reason === 'card-removed');
}

export class TokenCache {
  readonly #library: Library;
  readonly #bySlot = new Map<Ulong, CachedToken>();

  constructor(library: Library) {
    this.#library = library;
  }

  /** The tokens present now. A token that cannot be read fails the call only if there is no other. */
  refresh(): CachedToken[] {
    const slots = Slot.withTokens(this.#library);
    // Dead sessions go before any is opened, since a module may reuse their handles.
    for (const [id, cached] of this.#bySlot) {
      if (slots.some((slot) => slot.id === id) && isUnchanged(cached)) continue;
      cached.session.close();
      this.#bySlot.delete(id);
    }
    const errors: unknown[] = [];
    for (const slot of slots.filter(({id}) => !this.#bySlot.has(id))) {
      try {
        const cached = read(slot);
        if (cached) this.#bySlot.set(slot.id, cached);
      } catch (error) {
        if (!isAbsence(error)) errors.push(error);
      }
    }
    if (errors.length > 0 && this.#bySlot.size === 0) throw errors[0];
    return [...this.#bySlot.values()];
  }
}
