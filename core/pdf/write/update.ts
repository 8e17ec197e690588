import {PdfDict, PdfRef, PdfStream, type PdfObject} from '@libpdf/core';
import {toHex} from '../../encoding/base64.ts';
import type {Bytes} from '../../encoding/bytes.ts';
import {CardsignError} from '../../errors.ts';
import type {PdfFile} from '../read/file.ts';
import {nameSpeller} from '../read/names.ts';
import {signatureContents} from '../read/signatures.ts';
import {damaged, fromBinaryString} from '../read/tail.ts';
import {entriesSource, serialize, type Encoding} from './serialize.ts';
import {xrefSource, type XrefEntry} from './xref.ts';

/** What follows the original bytes, on either side of the signature. */
export interface OpenUpdate {
  before: Bytes;
  after: Bytes;
  /** What goes between the two. */
  fill(cms: Uint8Array): Bytes;
}

const BYTE_RANGE_WIDTH = 40;

/** The objects that one incremental update adds or replaces. The file itself is left as it was read. */
export class Update {
  readonly file: PdfFile;
  readonly #objects = new Map<number, {ref: PdfRef; object: PdfObject}>();
  readonly #spell: Encoding['name'];
  #freeNumber: number;

  constructor(file: PdfFile) {
    this.file = file;
    this.#spell = nameSpeller(file);
    this.#freeNumber = file.firstFreeNumber;
  }

  /** An object as the update leaves it. */
  readonly resolve = (ref: PdfRef): PdfObject | null =>
    this.#objects.get(ref.objectNumber)?.object ?? this.file.resolve(ref);

  reserve(): PdfRef {
    return PdfRef.of(this.#freeNumber++);
  }

  put(object: PdfObject, ref = this.reserve()): PdfRef {
    this.#objects.set(ref.objectNumber, {ref, object});
    return ref;
  }

  /** This update's own copy of a dictionary. What is nested in it is still shared. */
  edit(ref: PdfRef): PdfDict {
    const own = this.#objects.get(ref.objectNumber)?.object;
    if (own instanceof PdfDict) return own;
    const original = this.file.resolve(ref);
    if (!(original instanceof PdfDict) || original instanceof PdfStream)
      throw damaged(`${ref.toString()} is no dictionary`);
    const copy = original.clone();
    this.put(copy, ref);
    return copy;
  }

  /** Writes the objects and then the signature dictionary, with room for `capacity` bytes of CMS. */
  write(signatureRef: PdfRef, signature: PdfDict, capacity: number): OpenUpdate {
    const {bytes, tail} = this.file;
    const entries: XrefEntry[] = [];
    let source = '\n';
    const begin = (ref: PdfRef): void => {
      entries.push({ref, offset: bytes.length - tail.base + source.length});
      source += `${ref.objectNumber} ${ref.generation} obj\n`;
    };
    for (const {ref, object} of this.#objects.values()) {
      begin(ref);
      source += `${serialize(object, this.#encodingOf(ref))}\nendobj\n`;
    }
    begin(signatureRef);
    source += `<<${entriesSource(signature, this.#encodingOf(signatureRef))} /Contents `;

    // Unlike other offsets, the byte range counts from the first byte, so that what precedes the header is signed too.
    const gapStart = bytes.length + source.length;
    const gapEnd = gapStart + capacity * 2 + 2;
    const close = (range: string): string => ` /ByteRange ${range.padEnd(BYTE_RANGE_WIDTH)}>>\nendobj\n`;
    const xref = xrefSource(this.file, entries, this.#freeNumber, gapEnd + close('').length - tail.base);
    return {
      before: fromBinaryString(source),
      after: fromBinaryString(close(`[0 ${gapStart} ${gapEnd} ${close('').length + xref.length}]`) + xref),
      fill(cms) {
        if (cms.length > capacity) throw new CardsignError('internal', 'The signature outgrew the room left for it.');
        return fromBinaryString(`<${toHex(cms).padEnd(capacity * 2, '0')}>`);
      },
    };
  }

  #encodingOf({objectNumber, generation}: PdfRef): Encoding {
    const {security} = this.file;
    return {
      name: this.#spell,
      string: (bytes) => security?.encryptString(bytes, objectNumber, generation) ?? bytes,
      stream: (bytes) => security?.encryptStream(bytes, objectNumber, generation) ?? bytes,
      signature: (dict) => security && signatureContents(this.file, dict),
    };
  }
}
