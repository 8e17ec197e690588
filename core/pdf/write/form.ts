import {PdfArray, PdfDict, PdfName, PdfNumber, PdfRef, PdfString} from '@libpdf/core';
import type {PlannedField} from '../plan.ts';
import type {Page} from '../read/pages.ts';
import {dictOf, itemsAt, numberAt} from '../read/values.ts';
import type {Update} from './update.ts';
import {numberArray} from './xref.ts';

const PRINT_AND_LOCKED = 4 | 128;
const SIGNATURES_EXIST_AND_APPEND_ONLY = 1 | 2;

// Validators compare revisions object by object, so each change is made in the smallest object that holds it.

function editForm(update: Update): PdfDict {
  const {file} = update;
  const entry = file.catalog.get('AcroForm');
  if (entry instanceof PdfRef && dictOf(file, entry)) return update.edit(entry);
  const catalog = update.edit(file.root);
  const current = catalog.get('AcroForm');
  if (current instanceof PdfRef && current !== entry) return update.edit(current);
  const form = current instanceof PdfDict ? current.clone() : new PdfDict();
  catalog.set('AcroForm', current instanceof PdfDict ? form : update.put(form));
  return form;
}

/** The array under `key`, if it is an object of its own. */
function arrayRef({file}: Update, owner: PdfDict | undefined, key: string): PdfRef | undefined {
  return owner?.getArray(key, file.resolve) && owner.getRef(key);
}

function addToForm(update: Update, field: PdfRef): void {
  const form = dictOf(update.file, update.file.catalog.get('AcroForm'));
  const fields = new PdfArray([...itemsAt(update.file, form, 'Fields'), field]);
  const ref = arrayRef(update, form, 'Fields');
  if (ref) update.put(fields, ref);
  else editForm(update).set('Fields', fields);
}

function addToPage(update: Update, page: Page, pages: readonly Page[], widget: PdfRef): void {
  const annotations = new PdfArray([...itemsAt(update.file, page.dict, 'Annots'), widget]);
  const ref = arrayRef(update, page.dict, 'Annots');
  const isShared = pages.some(
    (other) => other !== page && other.dict.getRef('Annots')?.objectNumber === ref?.objectNumber,
  );
  if (ref && !isShared) update.put(annotations, ref);
  else update.edit(page.ref).set('Annots', annotations);
}

/** Adds an empty signature field that is its own widget. One that cannot be seen goes on the first page. */
export function addField(update: Update, {name, place}: PlannedField, pages: readonly [Page, ...Page[]]): PdfRef {
  const page = pages[(place?.page ?? 1) - 1] ?? pages[0];
  const field = PdfDict.of({
    Type: PdfName.of('Annot'),
    Subtype: PdfName.of('Widget'),
    FT: PdfName.of('Sig'),
    T: PdfString.fromString(name),
    F: PdfNumber.of(PRINT_AND_LOCKED),
    P: page.ref,
    Rect: numberArray(place?.rect ?? [0, 0, 0, 0]),
  });
  if (place?.rotation) field.set('MK', PdfDict.of({R: PdfNumber.of(place.rotation)}));
  const ref = update.put(field);
  addToForm(update, ref);
  addToPage(update, page, pages, ref);
  return ref;
}

/** Tells readers that the form is signed, and that they must save it by appending. */
export function markSigned(update: Update): void {
  const flags = numberAt(update.file, dictOf(update.file, update.file.catalog.get('AcroForm')), 'SigFlags') ?? 0;
  const marked = flags | SIGNATURES_EXIST_AND_APPEND_ONLY;
  if (marked !== flags) editForm(update).set('SigFlags', PdfNumber.of(marked));
}
