import {PdfRef, type PdfDict, type PdfObject} from '@libpdf/core';
import type {PdfFile} from './file.ts';
import {dictOf, itemsAt, nameAt, numberAt, textOf} from './values.ts';

export interface Field {
  /** With its ancestors' names, joined by full stops. */
  name: string;
  /** Absent if the field is not an object of its own, as it should be. */
  ref: PdfRef | undefined;
  dict: PdfDict;
  isSignature: boolean;
  isReadOnly: boolean;
  /** Of a signature field that is signed: the signature dictionary. */
  value: PdfDict | undefined;
  widgets: PdfRef[];
}

interface Inherited {
  name: string;
  type: string | undefined;
  flags: number;
}

const READ_ONLY = 1;

/** The form's fields that have no fields beneath them, in the form's order. */
export function readFields(file: PdfFile): Field[] {
  const fields: Field[] = [];
  const seen = new Set<PdfDict>();

  function visit(node: PdfObject, above: Inherited): void {
    const dict = dictOf(file, node);
    if (!dict || seen.has(dict)) return;
    seen.add(dict);
    const own: Inherited = {
      name: [above.name, textOf(file, dict.get('T'))].filter(Boolean).join('.'),
      type: nameAt(file, dict, 'FT') ?? above.type,
      flags: numberAt(file, dict, 'Ff') ?? above.flags,
    };
    const kids = itemsAt(file, dict, 'Kids');
    if (kids.some((kid) => ['T', 'Kids'].some((key) => dictOf(file, kid)?.has(key)))) {
      for (const kid of kids) visit(kid, own);
      return;
    }
    const value = [node, ...kids].map((holder) => dictOf(file, dictOf(file, holder)?.get('V'))).find(Boolean);
    fields.push({
      name: own.name,
      ref: node instanceof PdfRef ? node : undefined,
      dict,
      isSignature: own.type === 'Sig',
      isReadOnly: (own.flags & READ_ONLY) !== 0,
      value: own.type === 'Sig' ? value : undefined,
      widgets: (kids.length > 0 ? kids : [node]).filter((widget) => widget instanceof PdfRef),
    });
  }

  const form = dictOf(file, file.catalog.get('AcroForm'));
  for (const node of itemsAt(file, form, 'Fields')) visit(node, {name: '', type: undefined, flags: 0});
  return fields;
}
