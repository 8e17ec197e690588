import type {Reason} from '../../../core/errors.ts';
import type {PinStatus} from '../../../core/messages/host.ts';
import type {Card} from '../../../core/messages/own/cards.ts';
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

export function triesWords({tries, triesLeft}: PinStatus, kind: Card['kind'], wasWrong: boolean): string | undefined {
  if (tries === 'locked') return t(kind === 'card' ? 'lockedCard' : 'lockedSoftware');
  if (tries === 'final') return t('triesFinal');
  if (triesLeft !== undefined && (wasWrong || tries === 'low')) return t('triesLeft', triesLeft);
  return tries === 'low' ? t('triesLow') : undefined;
}
