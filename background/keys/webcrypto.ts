import {CardsignError, messageOf, type Reason} from '../../core/errors.ts';

const REASON_OF_NAME: Record<string, Reason> = {
  TypeError: 'invalid-argument',
  SyntaxError: 'invalid-usages',
  DataError: 'invalid-data',
  NotSupportedError: 'unsupported-algorithm',
  InvalidAccessError: 'key-mismatch',
  OperationError: 'operation-failed',
};

/** Keeps the name of WebCrypto's error on its way to the page. */
export async function withWebCryptoErrors<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    const reason = cause instanceof Error && !(cause instanceof CardsignError) && REASON_OF_NAME[cause.name];
    if (!reason) throw cause;
    const message =
      messageOf(cause) || 'The operation failed: the key, the parameters and the data do not go together.';
    throw new CardsignError(reason, message, {cause});
  }
}

export const FORMAT_OF_TYPE = {private: 'pkcs8', public: 'spki', secret: 'raw'} as const;

export function checkCount(what: string, count: unknown, limit: number): void {
  // WebCrypto would take a string for a number.
  if (Number(count) > limit)
    throw new CardsignError('too-large', `${what} is ${Number(count)}; the limit is ${limit}.`);
}
