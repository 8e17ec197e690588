import type {PdfDict} from '@libpdf/core';
import type {PdfFile} from '../../../../core/pdf/read/file.ts';
import {nameAt, numberAt, textOf} from '../../../../core/pdf/read/values.ts';
import type {Unseen} from './findings.ts';

/** The annotation flags Hidden and NoView. */
const NOT_ON_SCREEN = 0b10_0010;
/** Their `Contents` is drawn, or only describes them. */
const NOT_COMMENTS = new Set(['Link', 'Widget', 'Popup', 'FreeText', 'FileAttachment']);

function annotationType(dictionary: PdfDict, file: PdfFile): string | undefined {
  return dictionary.has('Rect') ? nameAt(file, dictionary, 'Subtype') : undefined;
}

function hasText(dictionary: PdfDict | undefined, key: string, file: PdfFile): boolean {
  return Boolean(textOf(file, dictionary?.get(key))?.trim());
}

function isComment(dictionary: PdfDict, file: PdfFile): boolean {
  const type = annotationType(dictionary, file);
  return type !== undefined && !NOT_COMMENTS.has(type) && hasText(dictionary, 'Contents', file);
}

/** Forms are full of hidden buttons and empty fields, which say nothing. */
function isHiddenItem(dictionary: PdfDict, file: PdfFile): boolean {
  const type = annotationType(dictionary, file);
  if (!type || !((numberAt(file, dictionary, 'F') ?? 0) & NOT_ON_SCREEN)) return false;
  if (type !== 'Widget') return type !== 'Link' && type !== 'Popup';
  return [dictionary, dictionary.getDict('Parent', file.resolve)].some((field) => hasText(field, 'V', file));
}

/** Layers are left to pdf.js, which knows which of them it draws. */
const SIGNS: [Unseen, (dictionary: PdfDict, file: PdfFile) => boolean][] = [
  ['attachments', (dictionary, file) => dictionary.getDict('EF', file.resolve) !== undefined],
  ['scripts', (dictionary, file) => nameAt(file, dictionary, 'S') === 'JavaScript'],
  ['xfa', (dictionary) => dictionary.has('XFA')],
  ['dynamic-xfa', (dictionary, file) => dictionary.getBool('NeedsRendering', file.resolve)?.value === true],
  ['comments', isComment],
  ['hidden-items', isHiddenItem],
];

export function unseenIn(dictionary: PdfDict, file: PdfFile): Unseen[] {
  return SIGNS.filter(([, matches]) => matches(dictionary, file)).map(([unseen]) => unseen);
}
