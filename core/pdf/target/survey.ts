import {PdfRef} from '@libpdf/core';
import type {PlannedField} from '../plan.ts';
import {readFields, type Field} from '../read/fields.ts';
import type {PdfFile} from '../read/file.ts';
import {readLock, readLocks, type Locks} from '../read/locks.ts';
import {readPages, type Pages} from '../read/pages.ts';
import {boxAt, dictOf, itemsAt, numberAt} from '../read/values.ts';

/** Somewhere that a signature could go. */
export interface Target {
  planned: PlannedField;
  /** Absent if the field is to be added. */
  existing?: {field: Field; ref: PdfRef; widget: PdfRef | undefined};
}

/** All that signing needs to know of a file. */
export interface Survey {
  file: PdfFile;
  pages: Pages;
  fields: Field[];
  locks: Locks;
  emptyFields: Target[];
}

const HIDDEN_OR_NO_VIEW = 2 | 32;

function lockOf(file: PdfFile, field: Field): Pick<PlannedField, 'locks'> {
  const dict = dictOf(file, field.dict.get('Lock'));
  if (!dict) return {};
  const {action, level} = readLock(file, dict);
  if (level === 1) return {locks: 'document'};
  return {locks: action === 'All' ? 'all-fields' : 'some-fields'};
}

/** By each annotation's object number. A widget's own `/P` is optional, and readers draw what the page lists. */
function pageIndexes(file: PdfFile, pages: Pages): Map<number, number> {
  const indexes = new Map<number, number>();
  pages.forEach(({dict}, index) => {
    for (const item of itemsAt(file, dict, 'Annots')) if (item instanceof PdfRef) indexes.set(item.objectNumber, index);
  });
  return indexes;
}

export function surveyPdf(file: PdfFile): Survey {
  const pages = readPages(file);
  const fields = readFields(file);
  const indexes = pageIndexes(file, pages);

  function targetOf(field: Field, ref: PdfRef): Target {
    const planned = {name: field.name, ...lockOf(file, field)};
    for (const widget of field.widgets) {
      const dict = dictOf(file, widget);
      const rect = dict && boxAt(file, dict, 'Rect');
      const index = indexes.get(widget.objectNumber) ?? -1;
      const page = pages[index];
      if (!rect || !page || (numberAt(file, dict, 'F') ?? 0) & HIDDEN_OR_NO_VIEW) continue;
      const place = {page: index + 1, rect, rotation: page.rotation};
      return {planned: {...planned, place}, existing: {field, ref, widget}};
    }
    return {planned, existing: {field, ref, widget: undefined}};
  }

  const emptyFields = fields.flatMap((field) =>
    field.isSignature && !field.value && field.ref ? [targetOf(field, field.ref)] : [],
  );
  return {file, pages, fields, locks: readLocks(file, fields), emptyFields};
}
