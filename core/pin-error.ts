import {CardsignError, type Reason} from './errors.ts';
import type {PinStatus} from './messages/host.ts';

/** A failure to unlock a token, with the PIN's state after it. */
export class PinError extends CardsignError {
  readonly pin: PinStatus;

  constructor(reason: Reason, message: string, pin: PinStatus) {
    super(reason, message);
    this.pin = pin;
  }
}
