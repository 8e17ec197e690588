/** The legacy build, since the other needs a newer Firefox than the manifest asks for. */
import {getDocument, PDFWorker, VerbosityLevel, type PDFDocumentProxy} from 'pdfjs-dist/legacy/build/pdf.mjs';
import browser from 'webextension-polyfill';
import type {Bytes} from '../../../core/encoding/bytes.ts';

export {AnnotationMode, PDFDateString, TextLayer} from 'pdfjs-dist/legacy/build/pdf.mjs';

/** scripts/build/pdfjs.ts puts them there. */
function asset(path: string): string {
  return browser.runtime.getURL(`pdfjs/${path}`);
}

/** Takes the bytes for good. `askPassword` is called until its answer opens the file. */
export function loadPdf(
  data: Bytes,
  askPassword: () => Promise<string>,
  signal: AbortSignal,
): Promise<PDFDocumentProxy> {
  // Left to start its own worker, pdf.js takes an extension's address for foreign and tries a blob, which is forbidden.
  const port = new Worker(asset('worker.js'), {type: 'module'});
  const task = getDocument({
    data,
    worker: PDFWorker.create({port, verbosity: VerbosityLevel.ERRORS}),
    verbosity: VerbosityLevel.ERRORS,
    cMapUrl: asset('cmaps/'),
    iccUrl: asset('iccs/'),
    standardFontDataUrl: asset('standard_fonts/'),
    wasmUrl: asset('wasm/'),
    useWorkerFetch: true,
    isEvalSupported: false,
    enableXfa: false,
  });
  task.onPassword = (answer: (password: string) => void): void => void askPassword().then(answer);
  signal.addEventListener('abort', () => void task.destroy().finally(() => port.terminate()));
  return new Promise((resolve, reject) => {
    port.addEventListener('error', () => reject(new Error('The PDF reader stopped.')));
    task.promise.then(resolve, reject);
  });
}
