import {PdfArray, PdfDict, PdfName, PdfNumber, PdfRef, PdfStream, PdfString} from '@libpdf/core';
import type {PdfFile} from '../read/file.ts';
import {itemsAt} from '../read/values.ts';
import {serialize, type Encoding} from './serialize.ts';

export interface XrefEntry {
  ref: PdfRef;
  offset: number;
}

/** Nothing in a trailer or a cross-reference stream is encrypted. */
const PLAIN: Encoding = {
  name: (name) => name,
  string: (bytes) => bytes,
  stream: (bytes) => bytes,
  signature: () => undefined,
};
const WIDTHS = [1, 4, 2];

export function numberArray(values: readonly number[]): PdfArray {
  return new PdfArray(values.map((value) => PdfNumber.of(value)));
}

function trailerOf(file: PdfFile, size: number): PdfDict {
  const trailer = PdfDict.of({Size: PdfNumber.of(size), Root: file.root, Prev: PdfNumber.of(file.tail.offset)});
  const encrypt = file.trailer.get('Encrypt');
  if (encrypt) trailer.set('Encrypt', encrypt);
  if (file.info) trailer.set('Info', file.info);
  // The first identifier names the document for life, and is part of its key; the second names this revision.
  const revision = PdfString.fromBytes(crypto.getRandomValues(new Uint8Array(16)));
  trailer.set('ID', PdfArray.of(itemsAt(file, file.trailer, 'ID')[0] ?? revision, revision));
  return trailer;
}

function table(entries: readonly XrefEntry[], trailer: PdfDict): string {
  const digits = (value: number, count: number): string => String(value).padStart(count, '0');
  const rows = entries.map(
    ({ref, offset}) => `${ref.objectNumber} 1\n${digits(offset, 10)} ${digits(ref.generation, 5)} n \n`,
  );
  // Some readers take a table that does not begin with object 0 for a misnumbered one.
  return `xref\n0 1\n0000000000 65535 f \n${rows.join('')}trailer\n${serialize(trailer, PLAIN)}`;
}

function stream(entries: readonly XrefEntry[], trailer: PdfDict, own: XrefEntry): string {
  const all = [...entries, own];
  const rows = new DataView(new ArrayBuffer(all.length * 7));
  all.forEach(({ref, offset}, index) => {
    rows.setUint8(index * 7, 1);
    rows.setUint32(index * 7 + 1, offset);
    rows.setUint16(index * 7 + 5, ref.generation);
  });
  const object = new PdfStream(trailer, new Uint8Array(rows.buffer));
  object.set('Type', PdfName.of('XRef'));
  object.set('W', numberArray(WIDTHS));
  object.set('Index', numberArray(all.flatMap(({ref}) => [ref.objectNumber, 1])));
  return `${own.ref.objectNumber} 0 obj\n${serialize(object, PLAIN)}\nendobj`;
}

/** The end of an update, to stand at `offset`. It is of the kind that the file ends with, as some readers demand. */
export function xrefSource(file: PdfFile, entries: readonly XrefEntry[], freeNumber: number, offset: number): string {
  const sorted = entries.toSorted((a, b) => a.ref.objectNumber - b.ref.objectNumber);
  const section = file.tail.isStream
    ? stream(sorted, trailerOf(file, freeNumber + 1), {ref: PdfRef.of(freeNumber), offset})
    : table(sorted, trailerOf(file, freeNumber));
  return `${section}\nstartxref\n${offset}\n%%EOF\n`;
}
