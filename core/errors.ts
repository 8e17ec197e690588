/** Every failure has a stable `reason`, which fixes its name. Reasons are only ever added to. */
const NAME_OF_REASON = {
  'invalid-argument': 'TypeError',

  declined: 'NotAllowedError',
  'window-closed': 'NotAllowedError',
  'site-blocked': 'NotAllowedError',
  throttled: 'NotAllowedError',
  aborted: 'AbortError',
  'page-left': 'AbortError',
  timeout: 'TimeoutError',
  'no-usable-key': 'NotFoundError',

  'host-missing': 'OperationError',
  'host-outdated': 'OperationError',
  'host-failed': 'OperationError',
  'module-failed': 'OperationError',
  'card-failed': 'OperationError',
  'card-removed': 'OperationError',
  'card-changed': 'OperationError',
  'card-reset': 'OperationError',
  'pin-incorrect': 'OperationError',
  'pin-invalid': 'OperationError',
  'pin-length': 'OperationError',
  'pin-last-try': 'OperationError',
  'pin-locked': 'OperationError',
  'pin-expired': 'OperationError',
  'keypad-timeout': 'OperationError',
  'keypad-canceled': 'OperationError',
  'signature-invalid': 'OperationError',
  'decryption-failed': 'OperationError',
  'secret-too-short': 'OperationError',
  'operation-failed': 'OperationError',
  'extension-stopped': 'OperationError',
  'blocking-impossible': 'OperationError',
  internal: 'OperationError',

  'unsupported-algorithm': 'NotSupportedError',
  'unsupported-media-type': 'NotSupportedError',
  'invalid-data': 'DataError',
  'pdf-damaged': 'DataError',
  'pdf-certified': 'DataError',
  'pdf-restricted': 'DataError',
  'field-locked': 'DataError',
  'field-unavailable': 'DataError',
  'too-large': 'QuotaExceededError',
  'request-pending': 'InvalidStateError',
  'stream-ended': 'InvalidStateError',
  'key-mismatch': 'InvalidAccessError',
  'key-unavailable': 'InvalidAccessError',
  'name-taken': 'ConstraintError',
  'read-only': 'NoModificationAllowedError',
  'invalid-usages': 'SyntaxError',
  'insecure-origin': 'SecurityError',
  'frame-not-allowed': 'SecurityError',
  'origin-not-allowed': 'SecurityError',
  'legacy-api-off': 'SecurityError',
} as const;

export type Reason = keyof typeof NAME_OF_REASON;
export type ErrorName = (typeof NAME_OF_REASON)[Reason];
export type SigningStatus = 'Error_Canceled' | 'Error_Timedout' | 'Error_NoSigningKey' | 'Error_SigningFailed';

const STATUS_OF_NAME: Record<ErrorName, SigningStatus | undefined> = {
  TypeError: undefined,
  NotAllowedError: 'Error_Canceled',
  AbortError: 'Error_Canceled',
  TimeoutError: 'Error_Timedout',
  NotFoundError: 'Error_NoSigningKey',
  OperationError: 'Error_SigningFailed',
  NotSupportedError: 'Error_SigningFailed',
  DataError: 'Error_SigningFailed',
  QuotaExceededError: 'Error_SigningFailed',
  InvalidStateError: 'Error_SigningFailed',
  InvalidAccessError: undefined,
  ConstraintError: undefined,
  NoModificationAllowedError: undefined,
  SyntaxError: undefined,
  SecurityError: 'Error_SigningFailed',
};

/** What a batch adds to the page's error. */
export interface FailureDetails {
  /** The item at fault. */
  index?: number;
  /** The results of the first items, which were signed before the request ended. */
  results?: unknown[];
}

/** A failure as it crosses a message boundary. */
export interface Failure {
  reason: Reason;
  message: string;
  details?: FailureDetails;
}

export class CardsignError extends Error implements Failure {
  override readonly name: ErrorName;
  readonly reason: Reason;
  readonly details?: FailureDetails;

  constructor(reason: Reason, message: string, options?: ErrorOptions & {details?: FailureDetails}) {
    super(message, options);
    this.name = NAME_OF_REASON[reason];
    this.reason = reason;
    this.details = options?.details;
  }
}

export function isReason(value: unknown): value is Reason {
  return typeof value === 'string' && Object.hasOwn(NAME_OF_REASON, value);
}

export function errorNameOf(reason: Reason): ErrorName {
  return NAME_OF_REASON[reason];
}

export function signingStatusOf(reason: Reason): SigningStatus | undefined {
  return STATUS_OF_NAME[NAME_OF_REASON[reason]];
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toFailure(error: unknown): Failure {
  if (!(error instanceof CardsignError)) return {reason: 'internal', message: messageOf(error)};
  const {reason, message, details} = error;
  return {reason, message, ...(details && {details})};
}

/** The same failure, naming the item of a batch that caused it. */
export function inItem(index: number, error: unknown): CardsignError {
  const {reason, message} = toFailure(error);
  return new CardsignError(reason, `items[${index}]: ${message}`, {details: {index}});
}
