/** Reads what pdf.js does not tell: it gives no signatures, and finds only some scripts and attachments. */
import {PDF, PdfArray, PdfStream, type PdfDict} from '@libpdf/core';
import {dictionariesOf, type Resolve} from './dictionaries.ts';
import type {Findings, SurveyRequest, Unseen} from './findings.ts';
import {describeSignatures, signatureOf} from './signatures.ts';
import {unseenIn} from './unseen.ts';

/** No filter needs more than this to say that there is nothing. */
const EMPTY_STREAM_BYTES = 20;

function isDamaged(stream: PdfStream): boolean {
  try {
    return stream.data.length > EMPTY_STREAM_BYTES && stream.getDecodedData().length === 0;
  } catch {
    return true;
  }
}

function hasDamagedContent(page: PdfDict, resolve: Resolve): boolean {
  const contents = page.get('Contents', resolve);
  const parts = contents instanceof PdfArray ? contents.toArray().map((_, at) => contents.at(at, resolve)) : [contents];
  return page.has('Contents') && parts.some((part) => !(part instanceof PdfStream) || isDamaged(part));
}

async function survey({bytes, password}: SurveyRequest): Promise<Findings> {
  const pdf = await PDF.load(bytes, {credentials: password});
  if (pdf.isEncrypted && !pdf.isAuthenticated) throw new Error('The PDF stayed locked.');
  const resolve: Resolve = (reference) => pdf.getObject(reference);
  const unseen = new Set<Unseen>();
  const signatures = new Set<PdfDict>();
  for (const dictionary of dictionariesOf(pdf)) {
    for (const kind of unseenIn(dictionary, resolve)) unseen.add(kind);
    const signature = signatureOf(dictionary, resolve);
    if (signature) signatures.add(signature);
  }
  return {
    unseen: [...unseen],
    signatures: describeSignatures(signatures, resolve),
    damagedPages: pdf.getPages().flatMap((page, index) => (hasDamagedContent(page.dict, resolve) ? [index + 1] : [])),
  };
}

self.addEventListener('message', ({data}: MessageEvent<SurveyRequest>) => {
  survey(data).then(
    (findings) => self.postMessage(findings),
    () => self.postMessage(undefined),
  );
});
