import * as v from 'valibot';
import {LIMITS} from '../../limits.ts';
import type {PageMethod} from '../channel.ts';
import {KeyChoiceParams, text} from './signing.ts';

const Coordinate = v.pipe(v.number(), v.finite());
const Extent = v.pipe(Coordinate, v.gtValue(0));

/** Where a visible stamp goes: a page from 1, and x, y, width and height in points. */
export const Appearance = v.strictObject({
  page: v.pipe(v.number(), v.integer(), v.minValue(1)),
  rect: v.strictTuple([Coordinate, Coordinate, Extent, Extent]),
});
export type Appearance = v.InferOutput<typeof Appearance>;

/** One thing to sign. The defaults differ by format, so each job has its own. */
export const DocumentItem = v.strictObject({
  data: v.blob(),
  format: v.picklist(['jws', 'cms', 'pades']),
  mediaType: v.string(),
  name: v.optional(text(LIMITS.nameLength)),
  nonce: v.optional(text(LIMITS.nonceLength)),
  detached: v.optional(v.boolean()),
  serialization: v.optional(v.picklist(['compact', 'json'])),
  field: v.optional(text(LIMITS.fieldNameLength)),
  reason: v.optional(text(LIMITS.nameLength)),
  location: v.optional(text(LIMITS.nameLength)),
  appearance: v.optional(Appearance),
});
export type DocumentItem = v.InferOutput<typeof DocumentItem>;
export type DocumentFormat = DocumentItem['format'];

/** The options that only some formats have. */
export const OPTIONS_OF_FORMAT: Record<DocumentFormat, readonly (keyof DocumentItem)[]> = {
  jws: ['nonce', 'detached', 'serialization'],
  cms: ['detached'],
  pades: ['field', 'reason', 'location', 'appearance'],
};

export const SignDocumentParams = v.strictObject({
  ...KeyChoiceParams.entries,
  ...DocumentItem.entries,
  format: v.picklist(['cms', 'pades']),
  summary: v.optional(text(LIMITS.summaryLength)),
});
export type SignDocument = PageMethod<'signDocument', v.InferOutput<typeof SignDocumentParams>, Blob>;
