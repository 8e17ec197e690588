import type {PDFPageProxy} from 'pdfjs-dist';

/** Where a rectangle in a page's own coordinates lies on the page as it is shown, at any zoom. */
export function boxOn(page: PDFPageProxy, rect: number[]): Record<'left' | 'top' | 'width' | 'height', string> {
  const viewport = page.getViewport({scale: 1});
  const [x1, y1, x2, y2] = viewport.convertToViewportRectangle(rect) as [number, number, number, number];
  const across = (length: number): string => `${(100 * length) / viewport.width}%`;
  const down = (length: number): string => `${(100 * length) / viewport.height}%`;
  return {
    left: across(Math.min(x1, x2)),
    top: down(Math.min(y1, y2)),
    width: across(Math.abs(x2 - x1)),
    height: down(Math.abs(y2 - y1)),
  };
}
