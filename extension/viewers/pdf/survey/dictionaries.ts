import {PdfArray, PdfDict, PdfRef, type PdfObject} from '@libpdf/core';
import type {PdfFile} from '../../../../core/pdf/read/file.ts';

/** Every dictionary that the catalog leads to, once each: scripts and files can hang in dozens of places. */
export function* dictionariesOf(file: PdfFile): Generator<PdfDict> {
  const seen = new Set<number>();
  const pending: (PdfObject | null)[] = [file.catalog];
  const yielded = new Set<PdfDict>();
  while (pending.length > 0) {
    const object = pending.pop();
    if (object instanceof PdfRef && !seen.has(object.objectNumber)) {
      seen.add(object.objectNumber);
      pending.push(file.resolve(object));
    } else if (object instanceof PdfArray) {
      for (const item of object) pending.push(item);
    } else if (object instanceof PdfDict && !yielded.has(object)) {
      yielded.add(object);
      yield object;
      for (const [, value] of object) pending.push(value);
    }
  }
}
