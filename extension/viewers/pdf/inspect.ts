import type {PDFDocumentProxy, PDFPageProxy} from 'pdfjs-dist';
import type {Bytes} from '../../../core/encoding/bytes.ts';
import {LIMITS} from '../../../core/limits.ts';
import {AnnotationMode} from './pdfjs.ts';
import type {ClaimedSignature, Unseen} from './survey/findings.ts';
import {surveyPdf} from './survey/survey.ts';

export interface InspectedPdf {
  pdf: PDFDocumentProxy;
  pages: PDFPageProxy[];
  unseen: Unseen[];
  signatures: ClaimedSignature[];
  /** False if the file could not be searched, so that the two lists may lack something. */
  isSearched: boolean;
}

async function pagesOf(pdf: PDFDocumentProxy): Promise<PDFPageProxy[]> {
  if (pdf.numPages === 0) throw new Error('The PDF has no pages.');
  if (pdf.numPages > LIMITS.pdfPages) {
    throw new Error(`The PDF has ${pdf.numPages} pages; the limit is ${LIMITS.pdfPages}.`);
  }
  const pages = [];
  // In order, so that each finds the page tree before it in pdf.js's cache.
  for (let number = 1; number <= pdf.numPages; number++) pages.push(await pdf.getPage(number));
  return pages;
}

/** pdf.js draws a page that it cannot unpack as a blank one. It mends some damage, so it has the last word. */
async function refuseIfBlank(page: PDFPageProxy | undefined): Promise<void> {
  const operators = await page?.getOperatorList({annotationMode: AnnotationMode.DISABLE});
  if (page && operators?.fnArray.length === 0) throw new Error(`Page ${page.pageNumber} of the PDF is damaged.`);
}

async function hasHiddenLayer(pdf: PDFDocumentProxy): Promise<boolean> {
  const layers = (await pdf.getOptionalContentConfig()) as Iterable<[string, {visible: boolean}]>;
  return [...layers].some(([, layer]) => !layer.visible);
}

/** All that must be known before a page is shown. Rejects if one of them cannot be. */
export async function inspectPdf(
  pdf: PDFDocumentProxy,
  password: string | undefined,
  signal: AbortSignal,
): Promise<InspectedPdf> {
  const [findings, pages, hidesLayer] = await Promise.all([
    pdf.getData().then((bytes) => surveyPdf({bytes: bytes as Bytes, password}, signal)),
    pagesOf(pdf),
    hasHiddenLayer(pdf),
  ]);
  for (const number of findings?.damagedPages ?? []) await refuseIfBlank(pages[number - 1]);
  return {
    pdf,
    pages,
    unseen: [...(findings?.unseen ?? []), ...(hidesLayer ? (['layers'] as const) : [])],
    signatures: findings?.signatures ?? [],
    isSearched: findings !== undefined,
  };
}
