import type {PDFDocumentProxy, PDFPageProxy} from 'pdfjs-dist';
import {isLost, readFields, type FilledField} from './form-values.ts';
import {AnnotationMode, TextLayer} from './pdfjs.ts';

/** Past these, a browser leaves a canvas blank without a word. */
const CANVAS_PIXELS = 2 ** 24;
const CANVAS_SIDE = 2 ** 14;

export interface DrawnPage {
  canvas: HTMLCanvasElement;
  text: HTMLElement;
  /** The text layer lacks them. */
  fields: FilledField[];
}

async function paint(page: PDFPageProxy, pixelWidth: number, signal: AbortSignal): Promise<HTMLCanvasElement> {
  const {width, height} = page.getViewport({scale: 1});
  const largest = Math.min(Math.sqrt(CANVAS_PIXELS / (width * height)), CANVAS_SIDE / Math.max(width, height));
  const viewport = page.getViewport({scale: Math.min(pixelWidth / width, largest)});
  const canvas = document.createElement('canvas');
  canvas.width = Math.ceil(viewport.width);
  canvas.height = Math.ceil(viewport.height);
  signal.throwIfAborted();
  const task = page.render({canvas, viewport, annotationMode: AnnotationMode.ENABLE_STORAGE});
  const cancel = (): void => task.cancel();
  signal.addEventListener('abort', cancel);
  await task.promise.finally(() => signal.removeEventListener('abort', cancel));

  // pdf.js leaves out a picture that it cannot decode, and keeps null in its place.
  const objects = [...page.objs, ...page.commonObjs] as [string, unknown][];
  if (objects.some(([, object]) => object === null)) throw new Error('A picture in it cannot be decoded.');
  return canvas;
}

async function layText(page: PDFPageProxy, width: number): Promise<HTMLElement> {
  const container = document.createElement('div');
  container.className = 'pdf-text';
  const viewport = page.getViewport({scale: width / page.getViewport({scale: 1}).width});
  container.style.setProperty('--total-scale-factor', String(viewport.scale * viewport.userUnit));
  await new TextLayer({container, viewport, textContentSource: page.streamTextContent()}).render();
  return container;
}

/** Draws off screen, at a width in CSS pixels, so that half a page is never taken for the whole. */
export async function drawPage(
  pdf: PDFDocumentProxy,
  page: PDFPageProxy,
  width: number,
  signal: AbortSignal,
): Promise<DrawnPage> {
  const fields = await readFields(pdf, page);
  const canvas = await paint(page, width * devicePixelRatio, signal);
  return {
    canvas,
    text: await layText(page, width),
    fields: fields.map((field) => ({...field, isLost: isLost(field, page, canvas)})),
  };
}
