import * as v from 'valibot';
import type {Bytes} from '../../encoding/bytes.ts';
import type {PageMethod} from '../channel.ts';
import {BytesSchema} from './signing.ts';

/** The most that the page script sends at once. */
const PIECE_BYTES = 4 * 1024 * 1024;

/** A hash after a whole number of blocks: its chaining words, and how many bytes it has taken. */
const HashState = v.strictObject({
  words: v.pipe(v.array(v.pipe(v.number(), v.integer())), v.maxLength(16)),
  length: v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
});
export type HashState = v.InferOutput<typeof HashState>;

export const DigestStep = v.strictObject({
  name: v.picklist(['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512']),
  state: v.optional(HashState),
  data: v.union([
    v.pipe(
      BytesSchema,
      v.check(({length}) => length <= PIECE_BYTES, 'too long'),
    ),
    v.pipe(v.blob(), v.maxSize(PIECE_BYTES)),
  ]),
});
export type DigestStep = v.InferOutput<typeof DigestStep>;

export type UpdateDigest = PageMethod<'updateDigest', DigestStep, HashState>;
export type FinishDigest = PageMethod<'finishDigest', DigestStep, Bytes>;
