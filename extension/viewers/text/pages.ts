import {readDecoded, type TextEncoding} from '../../../core/text/decode.ts';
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
async function* pagesOf(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let unfinished = '';
  for await (const chunk of chunks) {
    const pages = splitIntoPages(unfinished + chunk);
    unfinished = pages.pop() ?? '';
    yield* pages;
  }
  yield unfinished;
}

/** Takes a text's pages in order, and gives each back by its number. */
interface PageStore {
  readonly length: number;
  push(page: string): void;
  at(index: number): string | undefined;
}

/** Keeps only where each page ends in the valid UTF-8 that it came from, so a large text is not in memory twice. */
class Utf8Pages implements PageStore {
  readonly #bytes: Uint8Array;
  readonly #ends: number[] = [];
  readonly #encoder = new TextEncoder();
  readonly #scratch = new Uint8Array(3 * PAGE_LENGTH);

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get length(): number {
    return this.#ends.length;
  }

  push(page: string): void {
    this.#ends.push((this.#ends.at(-1) ?? 0) + this.#encoder.encodeInto(page, this.#scratch).written);
  }

  at(index: number): string {
    const page = this.#bytes.subarray(this.#ends[index - 1] ?? 0, this.#ends[index]);
    return new TextDecoder('utf-8', {fatal: true, ignoreBOM: true}).decode(page);
  }
}

/** Decodes the text once. `hidden` is the first page with a hidden character. */
export function readPages(
  bytes: Uint8Array,
  charset?: string,
): Promise<{encoding: TextEncoding; pages: PageStore; hidden?: number}> {
  return readDecoded(bytes, charset, async (chunks, encoding) => {
    const pages: PageStore = encoding.encoding === 'utf-8' ? new Utf8Pages(bytes.subarray(encoding.start)) : [];
    let hidden: number | undefined;
    for await (const page of pagesOf(chunks)) {
      if (hidden === undefined && hasHidden(page)) hidden = pages.length;
      pages.push(page);
    }
    return {encoding, pages, hidden};
  });
}
