import {CardsignError} from '../../core/errors.ts';
import type {SignDocument} from '../../core/messages/page/documents.ts';
import type {GetSigningStatus, SignData, SigningStatus} from '../../core/messages/page/signing.ts';
import {isBlob, isFile, toBlob, toCaNames, toKeyRef, toOptions, toSignal, type Options} from './arguments.ts';
import {call} from './call.ts';

export function keyChoiceOf({algorithm, issuers, key, timeout}: Options): Options {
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

export function formatOptionsOf(options: Options): Options {
  const {nonce, detached, serialization, field, reason, location, appearance} = options;
  return {nonce, detached, serialization, field, reason, location, appearance};
}

/** PAdES needs no media type: a download often has a generic one, and the data is checked anyway. */
export function itemOf(data: unknown, options: Options): Options {
  const {format} = options;
  const mediaType = options.mediaType ?? (format === 'pades' ? 'application/pdf' : undefined);
  const document = documentOf(data, {name: options.name, mediaType});
  return {...document, format, ...formatOptionsOf(options)};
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

export function signDocument(data: unknown, given: unknown): Promise<Blob> {
  const options = toOptions(given);
  const params = {...itemOf(data, options), ...keyChoiceOf(options), summary: options.summary ?? undefined};
  return call<SignDocument>('signDocument', params, toSignal(options.signal));
}

export function getSigningStatus(): Promise<SigningStatus> {
  return call<GetSigningStatus>('getSigningStatus', null);
}
