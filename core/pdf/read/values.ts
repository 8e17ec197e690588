import {PdfDict, PdfNumber, PdfRef, PdfString, type PdfObject} from '@libpdf/core';
import type {StampPlace} from '../plan.ts';
import type {PdfFile} from './file.ts';

/** A file, or a file with an update. */
type Objects = Pick<PdfFile, 'resolve'>;

export type Box = StampPlace['rect'];

function direct(file: Objects, value: PdfObject | undefined): PdfObject | undefined {
  return value instanceof PdfRef ? (file.resolve(value) ?? undefined) : value;
}

export function dictOf(file: Objects, value: PdfObject | undefined): PdfDict | undefined {
  const object = direct(file, value);
  return object instanceof PdfDict ? object : undefined;
}

/** The items of an array as they are written: references stay references. */
export function itemsAt(file: Objects, dict: PdfDict | undefined, key: string): PdfObject[] {
  return dict?.getArray(key, file.resolve)?.toArray() ?? [];
}

export function numberAt(file: Objects, dict: PdfDict | undefined, key: string): number | undefined {
  return dict?.getNumber(key, file.resolve)?.value;
}

export function nameAt(file: Objects, dict: PdfDict | undefined, key: string): string | undefined {
  return dict?.getName(key, file.resolve)?.value;
}

export function numbersAt(file: Objects, dict: PdfDict, key: string): number[] {
  const items = itemsAt(file, dict, key).map((item) => direct(file, item));
  return items.every((item) => item instanceof PdfNumber) ? items.map(({value}) => value) : [];
}

export function textOf(file: Objects, value: PdfObject | undefined): string | undefined {
  const object = direct(file, value);
  if (!(object instanceof PdfString)) return undefined;
  // PDF 2.0 added UTF-8, which the library does not know.
  const isUtf8 = [0xef, 0xbb, 0xbf].every((byte, index) => object.bytes[index] === byte);
  return isUtf8 ? new TextDecoder().decode(object.bytes) : object.asString();
}

/** A rectangle with its corners in order, unless it has no area. */
export function boxAt(file: Objects, dict: PdfDict, key: string): Box | undefined {
  const [x1 = 0, y1 = 0, x2 = x1, y2 = y1] = numbersAt(file, dict, key);
  if (x1 === x2 || y1 === y2) return undefined;
  return [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
}
