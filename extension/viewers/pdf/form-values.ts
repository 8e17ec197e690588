import type {PDFDocumentProxy, PDFPageProxy} from 'pdfjs-dist';
import {boxOn} from './box.ts';

/** What is used of pdf.js's untyped annotations. */
interface Annotation {
  id: string;
  rect: number[];
  fieldType?: string;
  fieldValue?: string | string[] | null;
  hasAppearance?: boolean;
  hidden?: boolean;
  password?: boolean;
  multiLine?: boolean;
}

export interface FilledField {
  rect: number[];
  text: string;
  multiLine?: boolean;
  /** Its value is not in the picture, so the window must write it there. */
  isLost?: boolean;
}

/** To be called before the page is drawn. */
export async function readFields(pdf: PDFDocumentProxy, page: PDFPageProxy): Promise<FilledField[]> {
  const fields = [];
  for (const annotation of (await page.getAnnotations()) as Annotation[]) {
    const {id, rect, fieldType, fieldValue, hasAppearance, hidden, password, multiLine} = annotation;
    const text = [fieldValue ?? []].flat().join(', ');
    if (!text || hidden || password || (fieldType !== 'Tx' && fieldType !== 'Ch')) continue;
    // pdf.js draws a value that the file has no picture of only if it takes it for one that was typed.
    if (!hasAppearance) pdf.annotationStorage.setValue(id, {value: fieldValue});
    fields.push({rect, text, multiLine});
  }
  return fields;
}

/** pdf.js leaves some filled fields for several lines blank, as in forms from LibreOffice. */
export function isLost({rect, multiLine}: FilledField, page: PDFPageProxy, canvas: HTMLCanvasElement): boolean {
  if (!multiLine) return false;
  const box = boxOn(page, rect);
  const across = (share: string): number => (parseFloat(share) * canvas.width) / 100;
  const down = (share: string): number => (parseFloat(share) * canvas.height) / 100;
  // Past the field's border.
  const inset = Math.ceil((2 * canvas.width) / page.getViewport({scale: 1}).width);
  const width = Math.min(across(box.width), canvas.width) - 2 * inset;
  const height = Math.min(down(box.height), canvas.height) - 2 * inset;
  const context = canvas.getContext('2d');
  if (!context || !(width >= 1 && height >= 1)) return false;
  const {data} = context.getImageData(across(box.left) + inset, down(box.top) + inset, width, height);
  return data.every((value, index) => value === data[index % 4]);
}
