import {revealHidden} from '../../../core/text/reveal.ts';

/** In UTF-16 units: few enough to lay out quickly even if every one needs a mark. */
export const PAGE_LENGTH = 20_000;
const PAGES_PER_TASK = 50;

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

/** Pauses now and then, so that the window stays responsive. */
export async function findPageWithHidden(pages: readonly string[]): Promise<number | undefined> {
  for (const [index, page] of pages.entries()) {
    if (revealHidden(page).some((part) => typeof part !== 'string')) return index;
    if ((index + 1) % PAGES_PER_TASK === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  return undefined;
}
