import type {SigningError} from '../types/errors.ts';

const NAME_OF_REASON = {
  'invalid-argument': 'TypeError',
  'invalid-data': 'DataError',
  'too-large': 'QuotaExceededError',
  'insecure-origin': 'SecurityError',
  'extension-missing': 'NotSupportedError',
  'form-changed': 'AbortError',
} as const;

/** An error that looks like those of the extension. */
export function formError(reason: keyof typeof NAME_OF_REASON, message: string): SigningError {
  const name = NAME_OF_REASON[reason];
  return Object.assign(name === 'TypeError' ? new TypeError(message) : new DOMException(message, name), {reason});
}
