import {CardsignError, type Reason} from '../../../core/errors.ts';
import {CKR} from './constants.ts';

type ReturnName = keyof typeof CKR;

const REMOVED = ['card-removed', 'The card was removed'] as const;
const UNSUPPORTED = ['unsupported-algorithm', 'The key cannot be used with this algorithm'] as const;
const CANCELED = ['keypad-canceled', 'The entry was canceled on the reader'] as const;
const FAILED = ['card-failed', 'The card or its driver failed'] as const;

const MEANINGS: Partial<Record<ReturnName, readonly [Reason, string]>> = {
  DEVICE_REMOVED: REMOVED,
  TOKEN_NOT_PRESENT: REMOVED,
  SLOT_ID_INVALID: REMOVED,
  SESSION_CLOSED: REMOVED,
  SESSION_HANDLE_INVALID: REMOVED,
  USER_NOT_LOGGED_IN: ['card-reset', 'Another program reset the card'],
  PIN_INCORRECT: ['pin-incorrect', 'The PIN is incorrect'],
  PIN_INVALID: ['pin-incorrect', 'The PIN has characters that the card does not accept'],
  PIN_LEN_RANGE: ['pin-length', 'The PIN has the wrong length'],
  PIN_EXPIRED: ['pin-expired', 'The PIN has expired and must be changed'],
  PIN_LOCKED: ['pin-locked', 'The PIN is locked'],
  USER_PIN_NOT_INITIALIZED: ['card-failed', 'The card has no PIN yet'],
  CANCEL: CANCELED,
  FUNCTION_CANCELED: CANCELED,
  FUNCTION_REJECTED: CANCELED,
  KEY_FUNCTION_NOT_PERMITTED: ['unsupported-algorithm', 'The key may not be used for this'],
  KEY_UNEXTRACTABLE: ['key-mismatch', 'The card does not let this key out'],
  TOKEN_WRITE_PROTECTED: ['read-only', 'The card is write-protected'],
  KEY_SIZE_RANGE: UNSUPPORTED,
  KEY_TYPE_INCONSISTENT: UNSUPPORTED,
  MECHANISM_INVALID: UNSUPPORTED,
  MECHANISM_PARAM_INVALID: UNSUPPORTED,
};

/** A PKCS#11 function returned something other than CKR_OK. */
export class Pkcs11Error extends CardsignError {
  readonly functionName: string;
  readonly code: ReturnName | undefined;
  /** How long the call took. */
  readonly milliseconds: number;

  constructor(functionName: string, value: number, milliseconds = 0) {
    const code = (Object.keys(CKR) as ReturnName[]).find((name) => CKR[name] === value);
    const [reason, meaning] = (code && MEANINGS[code]) ?? FAILED;
    super(reason, `${meaning} (${functionName}: ${code ? `CKR_${code}` : `0x${value.toString(16)}`}).`);
    this.functionName = functionName;
    this.code = code;
    this.milliseconds = milliseconds;
  }
}

export function hasCode(error: unknown, ...codes: ReturnName[]): boolean {
  return error instanceof Pkcs11Error && codes.some((code) => code === error.code);
}
