/** What may be sent to a card as a PIN, and what its refusal means. */
import type {PinStatus, TokenAccess} from '../../core/messages/host.ts';
import {isAboutPin, PinError} from '../../core/pin-error.ts';
import {hasCode, type Pkcs11Error} from './binding/error.ts';

/** OpenSC gives one code for a keypad's Cancel key and its timeout, so only the time taken tells them apart. */
const KEYPAD_TIMEOUT_MILLISECONDS = 14_000;

export function checkLength(status: PinStatus, pin: string | null, name: string): void {
  const {keypad, minLength, maxLength} = status;
  const length = Buffer.byteLength(pin ?? '');
  if (!keypad && (length < minLength || length > maxLength)) {
    throw new PinError('pin-length', `The ${name} must have ${minLength} to ${maxLength} characters.`, status);
  }
}

/** Refuses, at no cost in tries, what should not reach the card. */
export function checkAttempt(status: PinStatus, {pin, confirmedLastTry}: TokenAccess): void {
  if (status.tries === 'locked') throw new PinError('pin-locked', 'The PIN is locked.', status);
  checkLength(status, pin, 'PIN');
  if (status.tries === 'final' && !confirmedLastTry) {
    throw new PinError('pin-last-try', 'One more wrong PIN will lock the card.', status);
  }
}

/** For a token that has refused a PIN: OpenSC gives no warning of its own until one try is left. */
export function withTryUsed(status: PinStatus): PinStatus {
  return status.tries === 'unknown' ? {...status, tries: 'low'} : status;
}

function reasonOf(error: Pkcs11Error): PinError['reason'] {
  if (
    error.functionName === 'C_SetPIN' &&
    hasCode(error, 'PIN_INVALID', 'PIN_LEN_RANGE', 'DATA_INVALID', 'ARGUMENTS_BAD')
  ) {
    return 'pin-invalid';
  }
  // How some cards refuse a PIN. To call it a fault would invite the same PIN again.
  if (error.functionName === 'C_Login' && hasCode(error, 'GENERAL_ERROR')) return 'pin-incorrect';
  if (hasCode(error, 'FUNCTION_CANCELED') && error.milliseconds >= KEYPAD_TIMEOUT_MILLISECONDS) return 'keypad-timeout';
  return error.reason;
}

const MESSAGES: Partial<Record<PinError['reason'], string>> = {
  'pin-invalid': 'The card did not accept the new PIN.',
  'pin-incorrect': 'The card did not accept the PIN.',
  'keypad-timeout': 'The reader stopped waiting for the PIN.',
};

/** Adds the PIN's new state to a failure that concerns the PIN, and leaves any other as it is. */
export function explainRefusal(error: Pkcs11Error, readStatus: () => PinStatus): Error {
  const reason = reasonOf(error);
  if (!isAboutPin(reason)) return error;
  const status = readStatus();
  // The try that locks the card is answered like any other wrong PIN.
  if (status.tries === 'locked' || reason === 'pin-locked') {
    return new PinError('pin-locked', 'The PIN is locked.', {...status, tries: 'locked', triesLeft: 0});
  }
  return new PinError(
    reason,
    MESSAGES[reason] ?? error.message,
    reason === 'pin-incorrect' ? withTryUsed(status) : status,
  );
}
