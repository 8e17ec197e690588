import * as v from 'valibot';
import {LIMITS} from '../../limits.ts';
import type {PageMethod} from '../channel.ts';
import {DocumentItem} from './documents.ts';
import {KeyChoiceParams, text} from './signing.ts';

const Summary = v.optional(text(LIMITS.summaryLength));

export const BatchItem = v.strictObject({...DocumentItem.entries, summary: Summary});
export type BatchItem = v.InferOutput<typeof BatchItem>;

export const SignBatchParams = v.strictObject({
  ...KeyChoiceParams.entries,
  /** Each is a `BatchItem`, and is checked by itself so that the error can name it. */
  items: v.pipe(v.array(v.unknown()), v.minLength(1, 'at least one is required'), v.maxLength(LIMITS.batchItems)),
  summary: Summary,
  /** For the items that do not give these themselves, and whose format has them. */
  ...v.omit(DocumentItem, ['data', 'format', 'mediaType', 'name']).entries,
});
export type BatchResult = string | Blob;
export type SignBatch = PageMethod<'signBatch', v.InferOutput<typeof SignBatchParams>, BatchResult[]>;
