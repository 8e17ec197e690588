import {PdfString, type PdfDict} from '@libpdf/core';
import type {Bytes} from '../../../core/encoding/bytes.ts';
import type {PdfFile} from '../../../core/pdf/read/file.ts';
import {signatureContents} from '../../../core/pdf/read/signatures.ts';
import {toBinaryString} from '../../../core/pdf/read/tail.ts';
import {numbersAt} from '../../../core/pdf/read/values.ts';
import {VerificationError} from '../errors.ts';
import {checkLength} from '../expectations.ts';

/** In hexadecimal. Signers that enclose CRLs need megabytes. */
const MAX_GAP = 16 * 1024 * 1024;
const REACH = 256;

export interface Coverage {
  /** The file as it was once signed. */
  revision: Bytes;
  /** The revision without the gap that holds `cms`. */
  content: Buffer;
  cms: Uint8Array;
}

export function badRange(why: string): VerificationError {
  return new VerificationError('pdf-byte-range', `The signature does not cover a whole document: ${why}.`);
}

/** A signature must cover the file from its first byte to an end-of-file mark, with no gap but its own value. */
export function coverageOf(file: PdfFile, signature: PdfDict): Coverage {
  const {bytes} = file;
  const range = numbersAt(file, signature, 'ByteRange');
  const [start, gapStart = 0, gapEnd = 0, rest = 0] = range;
  const end = gapEnd + rest;
  if (range.length !== 4 || !range.every((number) => Number.isSafeInteger(number) && number >= 0)) {
    throw badRange('its byte range is not four whole numbers');
  }
  if (start !== 0) throw badRange('it leaves out the start of the file');
  if (gapEnd <= gapStart || end > bytes.length) throw badRange('its byte range does not fit the file');
  checkLength("The signature's value", gapEnd - gapStart, MAX_GAP);

  const before = (offset: number): string => toBinaryString(bytes.subarray(Math.max(0, offset - REACH), offset));
  const cms = signatureContents(file, signature);
  const value = signature.get('Contents');
  // The library decrypts the value, which was never encrypted, so in an encrypted file only its place can be checked.
  const isOwn = cms && value instanceof PdfString && (!!file.security || Buffer.compare(cms, value.bytes) === 0);
  if (!isOwn || !/\/Contents\s*$/.test(before(gapStart))) throw badRange('it leaves out more than its own value');
  if (!/%%EOF[\s\0]*$/.test(before(end))) throw badRange('it stops before the end of a revision');

  const content = Buffer.concat([bytes.subarray(0, gapStart), bytes.subarray(gapEnd, end)]);
  return {revision: bytes.subarray(0, end), content, cms};
}
