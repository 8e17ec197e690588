import {CardsignError, toFailure} from '../../core/errors.ts';
import type {HostFailure, ProviderProblem} from '../../core/messages/host.ts';
import {PinError} from '../../core/pin-error.ts';

/** A failure of a whole provider, rather than of one of its tokens. */
export class ProviderError extends CardsignError {
  readonly kind: ProviderProblem['kind'];

  constructor(kind: ProviderProblem['kind'], message: string) {
    super('module-failed', message);
    this.kind = kind;
  }
}

export function toHostFailure(error: unknown): HostFailure {
  return {...toFailure(error), ...(error instanceof PinError && {pin: error.pin})};
}

export function fromHostFailure({reason, message, pin}: HostFailure): CardsignError {
  return pin ? new PinError(reason, message, pin) : new CardsignError(reason, message);
}

export function toProblem(provider: string, error: unknown): ProviderProblem {
  return {provider, kind: error instanceof ProviderError ? error.kind : 'failed', detail: toFailure(error).message};
}
