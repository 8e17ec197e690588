import * as v from 'valibot';
import {LIMITS} from '../../limits.ts';
import type {PageMethod} from '../channel.ts';
import {KeyChoiceParams, text} from './signing.ts';

export const SignBatchParams = v.strictObject({
  ...KeyChoiceParams.entries,
  /** Each is a `DocumentItem`, and is checked by itself so that the error can name it. */
  items: v.pipe(v.array(v.unknown()), v.minLength(1, 'at least one is required'), v.maxLength(LIMITS.batchItems)),
  summary: v.optional(text(LIMITS.summaryLength)),
});
export type BatchResult = string | Blob;
export type SignBatch = PageMethod<'signBatch', v.InferOutput<typeof SignBatchParams>, BatchResult[]>;
