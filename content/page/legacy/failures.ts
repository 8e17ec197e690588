import {errorNameOf, type Failure, type Reason} from '../../../core/errors.ts';

export const USER_CANCEL = 'error:userCancel';

/** The codes that one call has beside `userCancel` and `internalError`. */
export type Codes = Partial<Record<Reason, string>>;

/** The string by which an old call tells of a failure. */
export function toErrorString({reason, message}: Failure, codes: Codes): string {
  if (errorNameOf(reason) === 'NotAllowedError') return USER_CANCEL;
  const code = codes[reason] ?? 'internalError';
  return code === 'invalidParameter' ? `error:${code}:${message}` : `error:${code}`;
}
