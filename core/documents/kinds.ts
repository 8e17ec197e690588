import type {MediaType} from '../text/media-type.ts';

/** The first match wins. */
const KINDS = [
  ['plain', /^text\/plain$/],
  ['json', /^(application|text)\/json$|\+json$/],
  ['form', /^application\/x-www-form-urlencoded$/],
  ['multipart', /^multipart\/form-data$/],
  ['csv', /^(text|application)\/(x-)?csv$|^text\/comma-separated-values$/],
  ['tsv', /^text\/tab-separated-values$/],
  ['html', /^text\/html$/],
  ['svg', /^image\/svg\+xml$/],
  ['xml', /^(application|text)\/xml$|\+xml$/],
  ['source', /^text\//],
  ['png', /^image\/a?png$/],
  ['jpeg', /^image\/(p?jpeg|jpg)$/],
  ['pdf', /^application\/pdf$/],
] as const;

/** How data is checked and shown. What the window cannot show is `opaque`. */
export type DocumentKind = (typeof KINDS)[number][0] | 'opaque';

export function kindOf({essence}: MediaType): DocumentKind {
  return KINDS.find(([, pattern]) => pattern.test(essence))?.[0] ?? 'opaque';
}
