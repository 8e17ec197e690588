import {CardsignError, errorNameOf, signingStatusOf, type Failure} from '../../core/errors.ts';

export function toPageError({reason, message, details}: Failure): Error {
  const name = errorNameOf(reason);
  const error = name === 'TypeError' ? new TypeError(message) : new DOMException(message, name);
  const status = signingStatusOf(reason);
  return Object.assign(error, {reason}, status && {status}, details);
}

type Method = (...args: never[]) => unknown;

/** Makes each method reject rather than throw, with the errors of docs/api.md. */
export function rejectingAsPageErrors(methods: Record<string, Method>): Record<string, Method> {
  const wrap = ([name, method]: [string, Method]): [string, Method] => [
    name,
    async (...args): Promise<unknown> => {
      try {
        return await method(...args);
      } catch (error) {
        throw error instanceof CardsignError ? toPageError(error) : error;
      }
    },
  ];
  return Object.fromEntries(Object.entries(methods).map(wrap));
}
