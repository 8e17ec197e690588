import {CardsignError} from '../../core/errors.ts';
import type {GetSigningStatus, SignData, SigningStatus} from '../../core/messages/page/signing.ts';
import {isBlob, isFile, toBlob, toCaNames, toKeyRef, toOptions, toSignal, type Options} from './arguments.ts';
import {call} from './call.ts';

function keyChoiceOf({algorithm, issuers, key, timeout}: Options): Options {
  if (algorithm === undefined)
    throw new CardsignError('invalid-argument', 'algorithm is required: there is no default.');
  return {
    algorithm: Array.isArray(algorithm) ? algorithm : [algorithm],
    issuers: toCaNames(issuers),
    key: key === undefined || key === null ? undefined : toKeyRef(key),
    timeout,
  };
}

function documentOf(data: unknown, options: Options): Options {
  return {
    data: toBlob(data),
    mediaType: options.mediaType ?? (isBlob(data) && data.type ? data.type : undefined),
    name: options.name ?? (isFile(data) ? data.name : undefined),
  };
}

function fromPositional([mediaType, summary, algorithm, ...issuers]: unknown[]): Options {
  return {mediaType, summary, algorithm, issuers};
}

export function signData(data: unknown, ...rest: unknown[]): Promise<string> {
  const isPositional = typeof rest[0] === 'string' || (rest.length > 1 && !rest[0]);
  const options = isPositional ? fromPositional(rest) : toOptions(rest[0]);
  const {summary, nonce, detached, serialization, signal} = options;
  return call<SignData>(
    'signData',
    {
      ...documentOf(data, options),
      ...keyChoiceOf(options),
      summary: summary ?? undefined,
      nonce,
      detached,
      serialization,
    },
    toSignal(signal),
  );
}

export function getSigningStatus(): Promise<SigningStatus> {
  return call<GetSigningStatus>('getSigningStatus', null);
}
