import fc from 'fast-check';
import {expect, test} from 'vitest';
import {utf8} from '../../../core/encoding/bytes.ts';
import {readDecoded} from '../../../core/text/decode.ts';
import {parseMediaType} from '../../../core/text/media-type.ts';
import {hasHidden} from '../../../core/text/reveal.ts';
import {PAGE_LENGTH, pagesOf, splitIntoPages, Utf8Pages} from '../../../extension/viewers/text/pages.ts';
import {readText} from '../../../extension/viewers/text/read.tsx';

function texts(...parts: string[]): fc.Arbitrary<string> {
  return fc
    .array(fc.tuple(fc.constantFrom(...parts), fc.nat(PAGE_LENGTH)), {maxLength: 8})
    .map((runs) => runs.map(([part, count]) => part.repeat(count)).join(''));
}

test('pages lose nothing, and never cut a character or a CRLF in two', () => {
  const property = fc.property(texts('a', '😀', '\r\n', 'word ', 'line\n'), (text) => {
    const pages = splitIntoPages(text);
    expect(pages.join('')).toBe(text);
    expect(pages.every((page) => page.length <= PAGE_LENGTH && !hasHidden(page))).toBe(true);
  });
  fc.assert(property, {seed: 1, numRuns: 50});
});

test('pages that are decoded again from their bytes are the pages of the text', async () => {
  const property = fc.asyncProperty(texts('a', '😀', '山田さん', 'é\r\n', '\ufeff', 'word '), async (text) => {
    const bytes = utf8(`\ufeff${text}`);
    const pages = await readDecoded(bytes, undefined, async (chunks, {start}) => {
      const store = new Utf8Pages(bytes.subarray(start));
      for await (const page of pagesOf(chunks)) store.push(page);
      return Array.from({length: store.length}, (_, index) => store.at(index));
    });
    expect(pages).toEqual(splitIntoPages(text));
  });
  await fc.assert(property, {seed: 1, numRuns: 30});
});

test('empty text has one page', () => {
  expect(splitIntoPages('')).toEqual(['']);
});

test('a hidden character is found on a late page', async () => {
  const {text} = await readText(utf8(`${'a'.repeat(PAGE_LENGTH * 120)}\u202e`), parseMediaType('text/plain'));
  expect(text.marks.hidden).toBe(120);
});

test('a late byte that is not UTF-8 has the whole text read again', async () => {
  const bytes = new Uint8Array(PAGE_LENGTH * 30).fill(0x61).with(-1, 0xe9);
  const {text, guessed} = await readText(bytes, parseMediaType('text/plain'));
  expect([text.pageCount, guessed]).toEqual([30, 'windows-1252']);
});
