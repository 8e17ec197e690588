import type {Reason} from '../../../core/errors.ts';
import {t, type MessageKey} from '../../i18n/messages.ts';

/** Only after these is it certain that the PIN is as it was. */
const REFUSAL_WORDS: Partial<Record<Reason, MessageKey>> = {
  'pin-incorrect': 'changeIncorrect',
  'pin-invalid': 'failurePinInvalid',
  'pin-length': 'failurePinLength',
  'pin-last-try': 'failurePinLastTry',
  'pin-locked': 'changeNotMade',
  'card-changed': 'changeNotMade',
  'keypad-timeout': 'failureKeypadTimeout',
  'keypad-canceled': 'failureKeypadCanceled',
};

export function failureWords(reason: Reason): string {
  return t(REFUSAL_WORDS[reason] ?? 'changeUnconfirmed');
}
