/** The old calls that wait for the person. They only name their arguments: the background judges them. */
import type {Failure} from '../../../core/errors.ts';
import {toPageError} from '../errors.ts';
import {USER_CANCEL, type Codes} from './failures.ts';

export interface LegacyCall {
  /** The result must be fit for JSON. */
  paramsOf(args: unknown[]): object;
  codes: Codes;
  /** What a failure gives, where that is not its `error:…` string. */
  fail?(errorString: string, failure: Failure): unknown;
  /** What to run once the page has the result. */
  sequelOf?(args: unknown[]): unknown;
}

const INVALID_PARAMETER: Codes = {
  'invalid-argument': 'invalidParameter',
  'invalid-data': 'invalidParameter',
  'unsupported-algorithm': 'invalidParameter',
  'too-large': 'invalidParameter',
};

/** As the old bindings did, which took a form's field or a number where they wanted a string. */
function toText(value: unknown): string | null {
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- any value converts, as in Web IDL
  return value === null || value === undefined ? null : String(value);
}

function triplesOf(args: unknown[]): object[] {
  return Array.from({length: Math.ceil(args.length / 3)}, (_, index) => {
    const [keySize, keyParams, keyGenAlg] = args.slice(3 * index);
    return {keySize: Number(keySize), keyParams: toText(keyParams), keyGenAlg: toText(keyGenAlg)};
  });
}

export const LEGACY_CALLS: Record<string, LegacyCall> = {
  signText: {
    paramsOf: ([text, mode, ...caNames]) => ({
      text: toText(text),
      mode: toText(mode),
      caNames: caNames.map(toText).filter(Boolean),
      charset: document.characterSet,
    }),
    codes: {'no-usable-key': 'noMatchingCert'},
  },
  generateCRMFRequest: {
    paramsOf: ([subject, regToken, authenticator, escrowCert, , ...keys]) => ({
      subject: toText(subject),
      regToken: toText(regToken),
      authenticator: toText(authenticator),
      escrowCert: toText(escrowCert),
      keys: triplesOf(keys),
    }),
    codes: INVALID_PARAMETER,
    // Its result is an object, so Firefox threw the string.
    fail(errorString, failure) {
      if (errorString === USER_CANCEL) return null;
      throw toPageError({...failure, message: errorString});
    },
    sequelOf: (args) => args[4],
  },
  importUserCertificates: {
    paramsOf: ([nickname, response, forceBackup]) => ({
      nickname: toText(nickname),
      response: toText(response),
      forceBackup: Boolean(forceBackup),
    }),
    codes: {
      'invalid-data': 'invalidCertificate',
      'too-large': 'invalidCertificate',
      'key-unavailable': 'invalidRequestID',
    },
  },
  popChallengeResponse: {
    paramsOf: ([challenge]) => ({challenge: toText(challenge)}),
    codes: INVALID_PARAMETER,
  },
};
