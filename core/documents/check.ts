import {CardsignError} from '../errors.ts';
import {parseMediaType, type MediaType} from '../text/media-type.ts';
import {checkText} from './check-text.ts';
import {kindOf, type DocumentKind} from './kinds.ts';
import {readJpeg} from './pictures/jpeg.ts';
import {readPng} from './pictures/png.ts';

/** Readers look this far for a PDF's header. */
const PDF_HEADER_BYTES = 1024 + '%PDF-'.length;

function checkPdf(bytes: Uint8Array): void {
  if (!String.fromCharCode(...bytes.subarray(0, PDF_HEADER_BYTES)).includes('%PDF-')) {
    throw new CardsignError('invalid-data', 'The data is not a PDF file: it has no %PDF- header.');
  }
}

/** Every other kind is text. */
const CHECKS: Partial<Record<DocumentKind, (bytes: Uint8Array, type: MediaType) => unknown>> = {
  pdf: checkPdf,
  png: readPng,
  jpeg: readJpeg,
  opaque: () => undefined,
};

/** Refuses data that is not what its type says. Whether a site may send an opaque type is for the caller to decide. */
export async function checkDocument(bytes: Uint8Array, mediaType: string): Promise<void> {
  const type = parseMediaType(mediaType);
  await (CHECKS[kindOf(type)] ?? checkText)(bytes, type);
}
