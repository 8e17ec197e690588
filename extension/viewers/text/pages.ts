import {pacer} from '../../../core/text/pace.ts';
import {hasHidden} from '../../../core/text/reveal.ts';

/** In UTF-16 units: few enough to lay out quickly even if every one needs a mark. */
export const PAGE_LENGTH = 20_000;

/** Cuts after a line or a word where one ends near the limit, and never inside a character or a CRLF. */
function firstPage(text: string): string {
  if (text.length <= PAGE_LENGTH) return text;
  const page = text.slice(0, PAGE_LENGTH);
  for (const separator of ['\n', ' ']) {
    const end = page.lastIndexOf(separator) + 1;
    if (end > PAGE_LENGTH / 2) return page.slice(0, end);
  }
  return /[\r\ud800-\udbff]/.test(page.slice(-1)) ? page.slice(0, -1) : page;
}

/** At least one page. Joined, the pages are the text. */
export function splitIntoPages(text: string): string[] {
  const pages: string[] = [];
  let start = 0;
  do {
    const page = firstPage(text.slice(start, start + PAGE_LENGTH + 1));
    pages.push(page);
    start += page.length;
  } while (start < text.length);
  return pages;
}

/** The same pages, of text that comes in pieces. */
export async function collectPages(chunks: AsyncIterable<string>): Promise<string[]> {
  const pages = [''];
  for await (const chunk of chunks) pages.push(...splitIntoPages((pages.pop() ?? '') + chunk));
  return pages;
}

/** Pauses now and then, so that the window stays responsive. */
export async function findPageWithHidden(pages: readonly string[]): Promise<number | undefined> {
  const pace = pacer();
  for (const [index, page] of pages.entries()) {
    if (hasHidden(page)) return index;
    await pace();
  }
  return undefined;
}
