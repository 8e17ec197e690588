import {PdfArray, PdfDict, PdfName, PdfString} from '@libpdf/core';
import type {PdfFile} from '../read/file.ts';
import {dictOf} from '../read/values.ts';
import type {StampText} from '../stamp.ts';
import type {Survey, Target} from '../target/survey.ts';
import {addAppearance, type Picture} from './appearance.ts';
import {addField, keepStampShown, markSigned} from './form.ts';
import {Update, type OpenUpdate} from './update.ts';

export interface SignatureDetails {
  text: StampText;
  /** The stamp, for a target that has a place. */
  picture: Picture | undefined;
  /** The most bytes that the CMS can have. */
  capacity: number;
}

function pdfDate(time: number): string {
  return `D:${new Date(time).toISOString().replace(/\D/g, '').slice(0, 14)}+00'00'`;
}

/** A field's `/Lock` binds only once the signature repeats it. (ISO 32000-2, 12.8.2.4) */
function lockReference(file: PdfFile, lock: PdfDict): PdfDict {
  const parameters = PdfDict.of({Type: PdfName.of('TransformParams'), V: PdfName.of('1.2')});
  for (const key of ['Action', 'Fields', 'P']) {
    const value = lock.get(key, file.resolve);
    if (value) parameters.set(key, value);
  }
  return PdfDict.of({
    Type: PdfName.of('SigRef'),
    TransformMethod: PdfName.of('FieldMDP'),
    TransformParams: parameters,
    Data: file.root,
  });
}

function signatureDictionary(file: PdfFile, {existing}: Target, {name, date, reason, location}: StampText): PdfDict {
  const signature = PdfDict.of({
    Type: PdfName.of('Sig'),
    Filter: PdfName.of('Adobe.PPKLite'),
    SubFilter: PdfName.of('ETSI.CAdES.detached'),
  });
  for (const [key, text] of Object.entries({M: pdfDate(date), Name: name, Reason: reason, Location: location})) {
    if (text) signature.set(key, PdfString.fromString(text));
  }
  const lock = dictOf(file, existing?.field.dict.get('Lock'));
  if (lock) signature.set('Reference', PdfArray.of(lockReference(file, lock)));
  return signature;
}

/** The incremental update of a PAdES baseline B signature (ETSI EN 319 142-1), lacking only its CMS. */
export function writeSignature(survey: Survey, target: Target, details: SignatureDetails): OpenUpdate {
  const {file, pages} = survey;
  const {planned, existing} = target;
  const update = new Update(file);
  const field = existing?.ref ?? addField(update, pages, planned);
  if (planned.place && details.picture) {
    const appearances = PdfDict.of({N: addAppearance(update, planned.place, details.picture)});
    update.edit(existing?.widget ?? field).set('AP', appearances);
    keepStampShown(update, survey, planned.place, appearances);
  }
  markSigned(update);
  const signature = update.reserve();
  update.edit(field).set('V', signature);
  // Poppler overlooks a value that a separate widget only inherits. Under a certification, no needless change is risked.
  const widget = existing?.widget ?? existing?.field.widgets[0];
  if (widget && !survey.locks.certification) update.edit(widget).set('V', signature);
  return update.write(signature, signatureDictionary(file, target, details.text), details.capacity);
}
