import type {Field} from '../../../core/documents/tables/fields.ts';
import {PAGE_LENGTH, splitIntoPages} from '../text/pages.ts';

const ROWS_PER_PAGE = 200;

/** A field, or a piece of one whose value is longer than a page. */
export interface FieldRow {
  field: Field;
  text: string;
  isContinued: boolean;
}

export function fieldPages(fields: readonly Field[]): FieldRow[][] {
  const pages: FieldRow[][] = [];
  let page: FieldRow[] = [];
  let length = 0;
  for (const field of fields) {
    for (const [index, text] of splitIntoPages(field.text).entries()) {
      if (pages.length === 0 || page.length === ROWS_PER_PAGE || length >= PAGE_LENGTH || index > 0) {
        pages.push((page = []));
        length = 0;
      }
      page.push({field, text, isContinued: index > 0});
      length += String(field.name ?? '').length + text.length;
    }
  }
  return pages;
}
