/** Everything that sends a PIN. A PIN that the card has refused is never sent again. */
import {CKU} from './binding/constants.ts';
import {hasCode} from './binding/error.ts';
import type {Session} from './session.ts';

/** One approval's use of a PIN. `end` must follow. */
export class Login {
  readonly #session: Session;
  /** Null has the reader ask for the PIN on its keypad. */
  readonly #pin: Buffer | null;
  readonly #checkCard: () => void;

  /** `checkCard` throws unless the session's card is still the one for which the PIN was typed. */
  constructor(session: Session, pin: string | null, checkCard: () => void) {
    this.#session = session;
    this.#pin = pin === null ? null : Buffer.from(pin);
    this.#checkCard = checkCard;
  }

  /** Has the token check the PIN. */
  verify(): void {
    this.#checkCard();
    try {
      this.#send(CKU.USER);
    } catch (error) {
      if (!hasCode(error, 'USER_ALREADY_LOGGED_IN')) throw error;
      // That answer comes without a look at the PIN, so it must never count as success.
      this.#logOut();
      this.#send(CKU.USER);
    }
  }

  /** For an always-authenticate key: goes between the start of an operation and its data, with nothing else. */
  authorizeOperation(): void {
    this.#send(CKU.CONTEXT_SPECIFIC);
  }

  replacePin(newPin: string | null): void {
    const {library, handle} = this.#session;
    const next = this.#pin && Buffer.from(newPin ?? '');
    try {
      library.call('C_SetPIN', handle, this.#pin, this.#pin?.length ?? 0, next, next?.length ?? 0);
    } finally {
      next?.fill(0);
    }
  }

  /** Wipes this copy of the PIN, and logs out. */
  end(): void {
    this.#pin?.fill(0);
    this.#logOut();
  }

  #send(user: number): void {
    this.#session.library.call('C_Login', this.#session.handle, user, this.#pin, this.#pin?.length ?? 0);
  }

  #logOut(): void {
    this.#session.library.attempt('C_Logout', this.#session.handle);
  }
}
