/** Everything that sends a PIN. A PIN that the card has refused is never sent again. */
import type {KeyAccess, PinStatus} from '../../core/messages/host.ts';
import {PinError} from '../../core/pin-error.ts';
import {CKU} from './binding/constants.ts';
import {hasCode, Pkcs11Error} from './binding/error.ts';
import type {Session} from './session.ts';

/** Null has the reader ask for the PIN on its keypad. */
type Pin = Buffer | null;

export interface Login {
  /** The PIN's state before this login. */
  status: PinStatus;
  /** For an always-authenticate key: goes between the start of an operation and its data, with nothing else. */
  authorizeOperation(): void;
}

/** Refuses, at no cost in tries, what should not reach the card. */
function checkAttempt(status: PinStatus, {pin, confirmedLastTry}: KeyAccess): void {
  const {tries, keypad, minLength, maxLength} = status;
  if (tries === 'locked') throw new PinError('pin-locked', 'The PIN is locked.', status);
  const length = Buffer.byteLength(pin ?? '');
  if (!keypad && (length < minLength || length > maxLength)) {
    throw new PinError('pin-length', `The PIN must have ${minLength} to ${maxLength} characters.`, status);
  }
  if (tries === 'final' && !confirmedLastTry) {
    throw new PinError('pin-last-try', 'One more wrong PIN will lock the card.', status);
  }
}

function sendPin(session: Session, user: number, pin: Pin): void {
  session.library.call('C_Login', session.handle, user, pin, pin?.length ?? 0);
}

function logOut(session: Session): void {
  session.library.attempt('C_Logout', session.handle);
}

function logIn(session: Session, pin: Pin): void {
  try {
    sendPin(session, CKU.USER, pin);
  } catch (error) {
    if (!hasCode(error, 'USER_ALREADY_LOGGED_IN')) throw error;
    // That answer comes without a look at the PIN, so it must never count as success.
    logOut(session);
    sendPin(session, CKU.USER, pin);
  }
}

/** Adds the PIN's new state to a refusal. */
function explainRefusal(session: Session, error: unknown): unknown {
  if (!(error instanceof Pkcs11Error) || !/^(pin|keypad)-/.test(error.reason)) return error;
  const {pin} = session.slot.tokenInfo();
  // The try that locks the card is answered like any other wrong PIN.
  if (pin.tries === 'locked' || error.reason === 'pin-locked') {
    return new PinError('pin-locked', 'The PIN is locked.', {...pin, tries: 'locked', triesLeft: 0});
  }
  return new PinError(error.reason, error.message, pin);
}

/** Checks the PIN with the token, runs `work`, then logs out and wipes its copy of the PIN. */
export async function withLogin(
  session: Session,
  access: KeyAccess,
  work: (login: Login) => Promise<void>,
): Promise<void> {
  const status = session.slot.tokenInfo().pin;
  checkAttempt(status, access);
  const pin = status.keypad ? null : Buffer.from(access.pin ?? '');
  try {
    logIn(session, pin);
    await work({status, authorizeOperation: () => sendPin(session, CKU.CONTEXT_SPECIFIC, pin)});
  } catch (error) {
    throw explainRefusal(session, error);
  } finally {
    pin?.fill(0);
    logOut(session);
  }
}
