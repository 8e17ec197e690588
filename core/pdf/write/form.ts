import {PdfArray, PdfDict, PdfName, PdfNumber, PdfString, type PdfRef} from '@libpdf/core';
import type {PlannedField, StampPlace} from '../plan.ts';
import type {Pages} from '../read/pages.ts';
import {dictOf, itemsAt, numberAt} from '../read/values.ts';
import type {Survey} from '../target/survey.ts';
import type {Update} from './update.ts';
import {numberArray} from './xref.ts';

const PRINT_AND_LOCKED = 4 | 128;
const READ_ONLY = 64;
const SIGNATURES_EXIST_AND_APPEND_ONLY = 1 | 2;

// Validators compare revisions object by object, so each change is made in the smallest object that holds it.

function catalogOf(update: Update): PdfDict | undefined {
  return dictOf(update, update.file.root);
}

function formOf(update: Update): PdfDict | undefined {
  return dictOf(update, catalogOf(update)?.get('AcroForm'));
}

function editForm(update: Update): PdfDict {
  const [ref, form] = [catalogOf(update)?.getRef('AcroForm'), formOf(update)];
  if (ref && form) return update.edit(ref);
  const copy = form?.clone() ?? new PdfDict();
  update.edit(update.file.root).set('AcroForm', form ? copy : update.put(copy));
  return copy;
}

/** The array under `key`, if it is an object of its own. */
function arrayRef(update: Update, owner: PdfDict | undefined, key: string): PdfRef | undefined {
  return owner?.getArray(key, update.resolve) && owner.getRef(key);
}

function addToForm(update: Update, field: PdfRef): void {
  const form = formOf(update);
  const fields = new PdfArray([...itemsAt(update, form, 'Fields'), field]);
  const ref = arrayRef(update, form, 'Fields');
  if (ref) update.put(fields, ref);
  else editForm(update).set('Fields', fields);
}

function addToPage(update: Update, pages: Pages, place: StampPlace | undefined, annotation: PdfDict): PdfRef {
  const page = pages[(place?.page ?? 1) - 1] ?? pages[0];
  annotation.set('Type', PdfName.of('Annot'));
  annotation.set('P', page.ref);
  annotation.set('Rect', numberArray(place?.rect ?? [0, 0, 0, 0]));
  const added = update.put(annotation);

  const dict = dictOf(update, page.ref);
  const annotations = new PdfArray([...itemsAt(update, dict, 'Annots'), added]);
  const ref = arrayRef(update, dict, 'Annots');
  const isShared = pages.some(
    (other) => other !== page && other.dict.getRef('Annots')?.objectNumber === ref?.objectNumber,
  );
  if (ref && !isShared) update.put(annotations, ref);
  else update.edit(page.ref).set('Annots', annotations);
  return added;
}

/** Adds an empty signature field that is its own widget. One that cannot be seen goes on the first page. */
export function addField(update: Update, pages: Pages, {name, place}: PlannedField): PdfRef {
  const field = PdfDict.of({
    Subtype: PdfName.of('Widget'),
    FT: PdfName.of('Sig'),
    T: PdfString.fromString(name),
    F: PdfNumber.of(PRINT_AND_LOCKED),
  });
  if (place?.rotation) field.set('MK', PdfDict.of({R: PdfNumber.of(place.rotation)}));
  const ref = addToPage(update, pages, place, field);
  addToForm(update, ref);
  return ref;
}

/**
 * Where a form asks readers to draw its fields anew, some draw a signature as nothing. Withdrawing the request could
 * change what the other fields show, so the stamp is repeated as an annotation, where annotating is allowed.
 */
export function keepStampShown(update: Update, {pages, locks}: Survey, place: StampPlace, appearances: PdfDict): void {
  if (!formOf(update)?.getBool('NeedAppearances', update.resolve)?.value) return;
  const levels = [locks.certification, ...locks.fieldLocks.map(({level}) => level)];
  if (levels.includes(2)) return;
  const flags = PdfNumber.of(PRINT_AND_LOCKED | READ_ONLY);
  addToPage(update, pages, place, PdfDict.of({Subtype: PdfName.of('Stamp'), F: flags, AP: appearances}));
}

/** Tells readers that the form is signed, and that they must save it by appending. */
export function markSigned(update: Update): void {
  const flags = numberAt(update, formOf(update), 'SigFlags') ?? 0;
  const marked = flags | SIGNATURES_EXIST_AND_APPEND_ONLY;
  if (marked !== flags) editForm(update).set('SigFlags', PdfNumber.of(marked));
}
