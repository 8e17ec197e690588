import * as v from 'valibot';
import type {Bytes} from '../../encoding/bytes.ts';
import {LIMITS} from '../../limits.ts';
import type {PageMethod} from '../channel.ts';
import type {KeyRef} from './keys.ts';

export const BytesSchema = v.custom<Bytes>((value) => value instanceof Uint8Array, 'expected bytes');

export function text(maxLength: number): v.GenericSchema<string> {
  return v.pipe(v.string(), v.maxLength(maxLength));
}

export const KeyRefSchema: v.GenericSchema<KeyRef> = v.strictObject({
  id: text(LIMITS.nameLength),
  name: v.optional(text(LIMITS.nameLength)),
});

export const CaNames = v.pipe(v.array(v.union([v.string(), BytesSchema])), v.maxLength(LIMITS.issuers));

/** The longest delay that setTimeout can keep: about 24 days. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** The options that choose a key and bound the request, whatever is signed. */
export const KeyChoiceParams = v.strictObject({
  algorithm: v.pipe(v.array(v.unknown()), v.minLength(1, 'at least one is required'), v.maxLength(LIMITS.algorithms)),
  issuers: v.optional(CaNames, []),
  key: v.optional(KeyRefSchema),
  timeout: v.optional(
    v.pipe(
      v.number(),
      v.minValue(0),
      v.transform((ms) => Math.min(ms, LONGEST_TIMEOUT)),
    ),
  ),
});
export type KeyChoiceParams = v.InferOutput<typeof KeyChoiceParams>;

export const SignDataParams = v.strictObject({
  ...KeyChoiceParams.entries,
  data: v.blob(),
  mediaType: v.string(),
  summary: v.optional(text(LIMITS.summaryLength)),
  name: v.optional(text(LIMITS.nameLength)),
  nonce: v.optional(text(LIMITS.nonceLength)),
  detached: v.optional(v.boolean(), false),
  serialization: v.optional(v.picklist(['compact', 'json']), 'compact'),
});
export type SignData = PageMethod<'signData', v.InferOutput<typeof SignDataParams>, string>;

export interface SigningStatus {
  version: string;
  host: 'ready' | 'missing' | 'outdated';
}
export type GetSigningStatus = PageMethod<'getSigningStatus', null, SigningStatus>;
