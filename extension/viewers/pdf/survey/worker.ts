/** Reads what pdf.js does not tell: it gives no signatures, and finds only some scripts and attachments. */
import {PdfArray, PdfStream, type PdfDict} from '@libpdf/core';
import {CardsignError} from '../../../../core/errors.ts';
import {openPdf, type PdfFile} from '../../../../core/pdf/read/file.ts';
import {readPages} from '../../../../core/pdf/read/pages.ts';
import {dictionariesOf} from './dictionaries.ts';
import type {Findings, SurveyRequest, Unseen} from './findings.ts';
import {describeSignatures, signatureOf} from './signatures.ts';
import {unseenIn} from './unseen.ts';

/** No filter needs more than this to say that there is nothing. */
const EMPTY_STREAM_BYTES = 20;

function isDamaged(stream: PdfStream): boolean {
  try {
    return stream.data.length > EMPTY_STREAM_BYTES && stream.getDecodedData().length === 0;
  } catch (error) {
    // A stream that is too large to check may well be sound.
    return !(error instanceof CardsignError);
  }
}

function hasDamagedContent(page: PdfDict, file: PdfFile): boolean {
  const contents = page.get('Contents', file.resolve);
  const parts =
    contents instanceof PdfArray ? contents.toArray().map((_, at) => contents.at(at, file.resolve)) : [contents];
  return page.has('Contents') && parts.some((part) => !(part instanceof PdfStream) || isDamaged(part));
}

async function survey({bytes, password}: SurveyRequest): Promise<Findings> {
  const file = await openPdf(bytes, password);
  if (!file) throw new Error('The PDF stayed locked.');
  const unseen = new Set<Unseen>();
  const signatures = new Set<PdfDict>();
  for (const dictionary of dictionariesOf(file)) {
    for (const kind of unseenIn(dictionary, file)) unseen.add(kind);
    const signature = signatureOf(dictionary, file);
    if (signature) signatures.add(signature);
  }
  return {
    unseen: [...unseen],
    signatures: describeSignatures(signatures, file),
    damagedPages: readPages(file).flatMap((page, index) => (hasDamagedContent(page.dict, file) ? [index + 1] : [])),
  };
}

self.addEventListener('message', ({data}: MessageEvent<SurveyRequest>) => {
  survey(data).then(
    (findings) => self.postMessage(findings),
    () => self.postMessage(undefined),
  );
});
