import {CardsignError, toFailure, type Reason} from './errors.ts';
import type {PinStatus, HostFailure} from './messages/host.ts';

/** A failure to unlock a token, with the PIN's state after it. */
export class PinError extends CardsignError {
  readonly pin: PinStatus;

  constructor(reason: Reason, message: string, pin: PinStatus) {
    super(reason, message);
    this.pin = pin;
  }
}

/** Whether a failure concerns one token's PIN, or its entry on a keypad. */
export function isAboutPin(reason: Reason): boolean {
  return /^(pin|keypad)-/.test(reason);
}

/** As `toFailure`, with the PIN's state. Never for a page. */
export function toHostFailure(error: unknown): HostFailure {
  return {...toFailure(error), ...(error instanceof PinError && {pin: error.pin})};
}

export function fromHostFailure({reason, message, pin}: HostFailure): CardsignError {
  return pin ? new PinError(reason, message, pin) : new CardsignError(reason, message);
}
