import {CardsignError} from '../../../core/errors.ts';

/** `reason: message` of the CardsignError that an action throws, or `accepted`. Any other error fails the test. */
export function outcomeOf(action: () => unknown): string {
  try {
    action();
    return 'accepted';
  } catch (error) {
    if (error instanceof CardsignError) return `${error.reason}: ${error.message}`;
    throw error;
  }
}
