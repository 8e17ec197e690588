import {PdfString, type PdfDict} from '@libpdf/core';
import type {PdfFile} from './file.ts';
import {toBinaryString} from './tail.ts';
import {numbersAt} from './values.ts';

/**
 * A signature's CMS with its padding, from the gap in its byte range. `/Contents` is the one string that is never
 * encrypted, yet the library decrypts it.
 */
export function signatureContents(file: PdfFile, signature: PdfDict): Uint8Array | undefined {
  const [start = 0, length = 0, next = 0] = numbersAt(file, signature, 'ByteRange');
  const digits = /^<([\da-f\s]*)>$/i.exec(toBinaryString(file.bytes.subarray(start + length, next)))?.[1];
  return digits === undefined ? undefined : PdfString.fromHex(digits).bytes;
}
