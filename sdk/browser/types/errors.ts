import type {Reason, SigningStatus} from '../../../core/errors.ts';

/** A rejection: a `DOMException`, or a `TypeError` for a malformed argument. */
export interface SigningError extends Error {
  /** Stable. More may be added, so handle an unknown one by the error's `name`. */
  reason: Reason | 'extension-missing' | 'form-changed';
  status?: SigningStatus;
  /** In a batch: the item at fault, and the results of those that were signed. */
  index?: number;
  results?: (string | Blob)[];
}
