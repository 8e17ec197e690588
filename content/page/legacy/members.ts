/** The members of the Netscape and Mozilla API, but for the card events. */
import {toFailure} from '../../../core/errors.ts';
import type {RequestCertificate} from '../../../core/messages/page/legacy.ts';
import {toKeyRef, toOptions, toSignal} from '../arguments.ts';
import {call} from '../call.ts';
import {rejectingAsPageErrors} from '../errors.ts';
import {callBlocking} from './blocking.ts';
import {LEGACY_CALLS, type LegacyCall} from './calls.ts';
import {toErrorString, USER_CANCEL} from './failures.ts';

/** As much as `getRandomValues` gives at once. */
const MOST_RANDOM_BYTES = 65_536;

function blockingAndTwin([name, legacy]: [string, LegacyCall]): [string, unknown][] {
  function succeed(result: unknown, args: unknown[]): unknown {
    const sequel = result && legacy.sequelOf?.(args);
    // The page's own timer runs a string or a function: in its world, under its CSP, after the caller has the result.
    // Trusted Types make it throw, which must not cost the caller the result.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- old pages give their code as a string
    if (sequel) queueMicrotask(() => setTimeout(sequel as TimerHandler));
    return result;
  }

  function fail(error: unknown): unknown {
    const failure = toFailure(error);
    const errorString = toErrorString(failure, legacy.codes);
    // The string cannot name the cause.
    const advice = failure.reason === 'blocking-impossible' ? ` Use crypto.${name}Async, which returns a promise.` : '';
    if (errorString !== USER_CANCEL) console.error(`Cardsign: crypto.${name}: ${failure.message}${advice}`);
    return legacy.fail ? legacy.fail(errorString, failure) : errorString;
  }

  function blocking(...args: unknown[]): unknown {
    try {
      return succeed(callBlocking(name, legacy.paramsOf(args)), args);
    } catch (error) {
      return fail(error);
    }
  }

  async function twin(...args: unknown[]): Promise<unknown> {
    try {
      return succeed(await call(name, legacy.paramsOf(args)), args);
    } catch (error) {
      return fail(error);
    }
  }

  return [
    [name, blocking],
    [`${name}Async`, twin],
  ];
}

function requestCertificate(options: unknown): Promise<string> {
  const {subject, algorithm, keyUsage, challengePassword, key, signal} = toOptions(options);
  const params = {
    subject,
    algorithm,
    keyUsage,
    challengePassword: challengePassword ?? undefined,
    key: key ? toKeyRef(key) : undefined,
  };
  return call<RequestCertificate>('requestCertificate', params, toSignal(signal));
}

function random(count: unknown): string {
  const length = Math.trunc(Number(count));
  if (!(length >= 0 && length <= MOST_RANDOM_BYTES)) {
    throw new RangeError(`random takes a number of bytes from 0 to ${MOST_RANDOM_BYTES}.`);
  }
  return Array.from(crypto.getRandomValues(new Uint8Array(length)), (byte) => String.fromCharCode(byte)).join('');
}

export const legacyMembers = {
  ...Object.fromEntries(Object.entries(LEGACY_CALLS).flatMap(blockingAndTwin)),
  ...rejectingAsPageErrors({requestCertificate}),
  random,
  version: '2.4',
  alert: (message: unknown): void => alert(message),
  disableRightClick: (): void => undefined,
};
