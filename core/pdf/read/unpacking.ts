/**
 * A few kilobytes of PDF can unpack to gigabytes. The library sets no limit and does not export its filters, so the one
 * method through which it decodes every stream is replaced here.
 */
import {PdfArray, PdfDict, PdfName, PdfNumber, PdfStream, type PdfObject} from '@libpdf/core';
import {Inflate} from 'pako';
import {CardsignError} from '../../errors.ts';
import {LIMITS} from '../../limits.ts';

/** The most that one byte can become. Flate is measured instead, and pictures are never unpacked here. */
const GROWTH = new Map([
  ['LZWDecode', 2731],
  ['RunLengthDecode', 64],
  ['ASCII85Decode', 4],
  ['ASCIIHexDecode', 1],
]);
const MAX_FILTERS = 8;
/** About what the library holds for each object that a cross-reference stream announces, even with no data behind it. */
const ENTRY_BYTES = 64;

// eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with a stream as `this`
const decodeWithoutLimit = PdfStream.prototype.getDecodedData;
let current: Unpacking | undefined;

PdfStream.prototype.getDecodedData = function (this: PdfStream): Uint8Array {
  return (current ?? new Unpacking()).decode(this);
};

function listOf(value: PdfObject | undefined): PdfObject[] {
  return value instanceof PdfArray ? value.toArray() : value ? [value] : [];
}

function entriesAnnounced(stream: PdfStream): number {
  if (!stream.has('W')) return 0;
  const counts = stream.getArray('Index')?.toArray() ?? [undefined, stream.get('Size')];
  return counts.reduce((sum, count, at) => sum + (at % 2 && count instanceof PdfNumber ? Math.abs(count.value) : 0), 0);
}

/** The library would count rows of no bytes for ever. */
function checkRows(params: PdfDict): void {
  if (['Columns', 'Colors', 'BitsPerComponent'].every((key) => (params.getNumber(key)?.value ?? 1) >= 1)) return;
  throw new Error('a stream has rows of no width');
}

/** What one file may still unpack to. */
export class Unpacking {
  #left: number = LIMITS.pdfUnpackedBytes;

  /** Counts what the library unpacks during `read`, up to its first wait, and keeps its warnings off the console. */
  during<T>(read: () => T): T {
    const outer = current;
    const {warn} = console;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the library passes nothing to its streams
    current = this;
    // It warns, with a trace, of each signature in an encrypted file, whose value is rightly not encrypted.
    console.warn = (): void => undefined;
    try {
      return read();
    } finally {
      current = outer;
      console.warn = warn;
    }
  }

  /** Throws if the limit has been passed, which the library forgives in places. */
  check(): void {
    if (this.#left >= 0) return;
    const limit = LIMITS.pdfUnpackedBytes / 2 ** 20;
    throw new CardsignError('too-large', `The structure of this PDF unpacks to more than the limit of ${limit} MiB.`);
  }

  decode(stream: PdfStream): Uint8Array {
    this.#spend(entriesAnnounced(stream) * ENTRY_BYTES);
    const filters = listOf(stream.get('Filter')).filter((filter) => filter instanceof PdfName);
    if (filters.length > MAX_FILTERS) throw new Error(`a stream has more than ${MAX_FILTERS} filters`);
    const params = listOf(stream.get('DecodeParms'));
    return filters.reduce((data, filter, at) => this.#apply(filter, params[at], data), stream.data);
  }

  #apply(filter: PdfName, params: PdfObject | undefined, data: Uint8Array): Uint8Array {
    if (params instanceof PdfDict) checkRows(params);
    const step = PdfStream.fromDict({Filter: filter, ...(params && {DecodeParms: params})}, data);

    if (filter.value === 'FlateDecode') {
      const measured = this.#spendInflated(data);
      const inflated = decodeWithoutLimit.call(step);
      // The library also keeps the last piece of a stream that breaks off.
      this.#spend(Math.max(0, inflated.length - measured));
      return inflated;
    }
    const growth = GROWTH.get(filter.value);
    if (!growth) throw new Error('a stream has a filter that is unknown, or is for pictures');
    this.#spend(data.length * growth);
    const decoded = decodeWithoutLimit.call(step);
    this.#left += data.length * growth - decoded.length;
    return decoded;
  }

  /** With the library's own inflater, so that no stream is small here and large there. */
  #spendInflated(data: Uint8Array): number {
    const before = this.#left;
    const inflater = new Inflate();
    inflater.onData = (chunk): void => this.#spend((chunk as Uint8Array).length);
    inflater.push(data, true);
    return before - this.#left;
  }

  #spend(bytes: number): void {
    this.#left -= bytes;
    this.check();
  }
}
