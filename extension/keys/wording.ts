import type {Reason} from '../../core/errors.ts';
import type {KeyPurpose, Unsuitability} from '../../core/keys/description.ts';
import type {PinStatus, ProviderProblem, Token} from '../../core/messages/host.ts';
import {t, type MessageKey} from '../i18n/messages.ts';

export const PURPOSE_WORDS: Record<KeyPurpose, MessageKey> = {
  signature: 'purposeSignature',
  authentication: 'purposeAuthentication',
  encryption: 'purposeEncryption',
  'card-authentication': 'purposeCardAuthentication',
  general: 'purposeGeneral',
  secret: 'purposeSecret',
};

export const UNSUITABILITY_WORDS: Record<Unsuitability, MessageKey> = {
  expired: 'unsuitableExpired',
  'not-yet-valid': 'unsuitableNotYetValid',
  'encryption-only': 'unsuitableEncryptionOnly',
  'card-authentication': 'unsuitableCardAuthentication',
  'cannot-sign': 'unsuitableCannotSign',
  'cannot-decrypt': 'unsuitableCannotDecrypt',
  'not-for-login': 'unsuitableNotForLogin',
  'has-signed': 'unsuitableHasSigned',
  'has-decrypted': 'unsuitableHasDecrypted',
  'wrong-algorithm': 'unsuitableWrongAlgorithm',
  'wrong-issuer': 'unsuitableWrongIssuer',
  'issuer-not-allowed': 'unsuitableIssuerNotAllowed',
  'not-requested': 'unsuitableNotRequested',
  'batch-begun': 'unsuitableBatchBegun',
  'read-only-token': 'unsuitableReadOnlyToken',
  'cannot-generate': 'unsuitableCannotGenerate',
  'cannot-escrow': 'unsuitableCannotEscrow',
  'no-certificate': 'unsuitableNoCertificate',
};

export const PROBLEM_WORDS: Record<ProviderProblem['kind'], MessageKey> = {
  unloadable: 'problemUnloadable',
  'wrong-architecture': 'problemWrongArchitecture',
  crashed: 'problemCrashed',
  unresponsive: 'problemUnresponsive',
  failed: 'problemFailed',
};

type DeviceReason = Extract<Reason, `${'card' | 'pin' | 'keypad' | 'host' | 'module'}-${string}`>;

/** A new reason of these families does not compile until it has words. */
export const FAILURE_WORDS: Record<DeviceReason, MessageKey> & Partial<Record<Reason, MessageKey>> = {
  'card-failed': 'failureCardFailed',
  'card-removed': 'failureCardRemoved',
  'card-changed': 'failureCardChanged',
  'card-reset': 'failureCardReset',
  'pin-incorrect': 'failurePinIncorrect',
  'pin-invalid': 'failurePinInvalid',
  'pin-length': 'failurePinLength',
  'pin-last-try': 'failurePinLastTry',
  'pin-locked': 'failurePinLocked',
  'pin-expired': 'failurePinExpired',
  'keypad-timeout': 'failureKeypadTimeout',
  'keypad-canceled': 'failureKeypadCanceled',
  'host-missing': 'failureHostMissing',
  'host-outdated': 'failureHostOutdated',
  'host-failed': 'failureHostFailed',
  'module-failed': 'failureModuleFailed',
  'no-usable-key': 'failureNoUsableKey',
  'key-mismatch': 'failureKeyMismatch',
};

/** These say that nothing was done, which is untrue half-way through a batch. */
const NOTHING_DONE: readonly MessageKey[] = [
  'failurePinLocked',
  'failureHostMissing',
  'failureHostOutdated',
  'failureOther',
];

export function failureWords(reason: Reason, signed = 0): string {
  const words = FAILURE_WORDS[reason] ?? 'failureOther';
  return t(signed > 0 && NOTHING_DONE.includes(words) ? 'batchStopped' : words);
}

/** What to say of the tries that are left, if anything. */
export function triesWords({tries, triesLeft}: PinStatus, kind: Token['kind'], wasWrong: boolean): string | undefined {
  if (tries === 'locked') return t(kind === 'card' ? 'lockedCard' : 'lockedSoftware');
  if (tries === 'final') return t('triesFinal');
  if (triesLeft !== undefined && (wasWrong || tries === 'low')) return t('triesLeft', triesLeft);
  return tries === 'low' ? t('triesLow') : undefined;
}
