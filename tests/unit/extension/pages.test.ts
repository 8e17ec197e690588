import fc from 'fast-check';
import {expect, test} from 'vitest';
import {utf8} from '../../../core/encoding/bytes.ts';
import {hasHidden} from '../../../core/text/reveal.ts';
import {PAGE_LENGTH, readPages, splitIntoPages} from '../../../extension/viewers/text/pages.ts';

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
    const {pages} = await readPages(utf8(`\ufeff${text}`));
    expect(Array.from({length: pages.length}, (_, index) => pages.at(index))).toEqual(splitIntoPages(text));
  });
  await fc.assert(property, {seed: 1, numRuns: 30});
});

test('empty text has one page', () => {
  expect(splitIntoPages('')).toEqual(['']);
});

test('a hidden character is found on a late page', async () => {
  expect((await readPages(utf8(`${'a'.repeat(PAGE_LENGTH * 120)}\u202e`))).hidden).toBe(120);
});

test('a late byte that is not UTF-8 has the whole text read again', async () => {
  const {pages, encoding} = await readPages(new Uint8Array(PAGE_LENGTH * 30).fill(0x61).with(-1, 0xe9));
  expect([pages.length, pages.at(29)?.at(-1)]).toEqual([30, 'é']);
  expect(encoding).toMatchObject({encoding: 'windows-1252', guessed: true});
});
