import type {PdfDict} from '@libpdf/core';
import type {Resolve} from './dictionaries.ts';
import type {Unseen} from './findings.ts';

/** The annotation flags Hidden and NoView. */
const NOT_ON_SCREEN = 0b10_0010;
/** Their `Contents` is drawn, or only describes them. */
const NOT_COMMENTS = new Set(['Link', 'Widget', 'Popup', 'FreeText', 'FileAttachment']);

function annotationType(dictionary: PdfDict, resolve: Resolve): string | undefined {
  return dictionary.has('Rect') ? dictionary.getName('Subtype', resolve)?.value : undefined;
}

function hasText(dictionary: PdfDict | undefined, key: string, resolve: Resolve): boolean {
  return Boolean(dictionary?.getString(key, resolve)?.asString().trim());
}

function isComment(dictionary: PdfDict, resolve: Resolve): boolean {
  const type = annotationType(dictionary, resolve);
  return type !== undefined && !NOT_COMMENTS.has(type) && hasText(dictionary, 'Contents', resolve);
}

/** Forms are full of hidden buttons and empty fields, which say nothing. */
function isHiddenItem(dictionary: PdfDict, resolve: Resolve): boolean {
  const type = annotationType(dictionary, resolve);
  if (!type || !((dictionary.getNumber('F', resolve)?.value ?? 0) & NOT_ON_SCREEN)) return false;
  if (type !== 'Widget') return type !== 'Link' && type !== 'Popup';
  return [dictionary, dictionary.getDict('Parent', resolve)].some((field) => hasText(field, 'V', resolve));
}

/** Layers are left to pdf.js, which knows which of them it draws. */
const SIGNS: [Unseen, (dictionary: PdfDict, resolve: Resolve) => boolean][] = [
  ['attachments', (dictionary, resolve) => dictionary.getDict('EF', resolve) !== undefined],
  ['scripts', (dictionary, resolve) => dictionary.getName('S', resolve)?.value === 'JavaScript'],
  ['xfa', (dictionary) => dictionary.has('XFA')],
  ['dynamic-xfa', (dictionary, resolve) => dictionary.getBool('NeedsRendering', resolve)?.value === true],
  ['comments', isComment],
  ['hidden-items', isHiddenItem],
];

export function unseenIn(dictionary: PdfDict, resolve: Resolve): Unseen[] {
  return SIGNS.filter(([, matches]) => matches(dictionary, resolve)).map(([unseen]) => unseen);
}
