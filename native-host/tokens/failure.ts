import {CardsignError, toFailure} from '../../core/errors.ts';
import type {ProviderProblem} from '../../core/messages/host.ts';

/** A failure of a whole provider, rather than of one of its tokens. */
export class ProviderError extends CardsignError {
  readonly kind: ProviderProblem['kind'];

  constructor(kind: ProviderProblem['kind'], message: string) {
    super('module-failed', message);
    this.kind = kind;
  }
}

export function toProblem(provider: string, error: unknown): ProviderProblem {
  return {provider, kind: error instanceof ProviderError ? error.kind : 'failed', detail: toFailure(error).message};
}
