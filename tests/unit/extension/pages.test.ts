import fc from 'fast-check';
import {expect, test} from 'vitest';
import {findPageWithHidden, PAGE_LENGTH, splitIntoPages} from '../../../extension/viewers/text/pages.ts';

test('pages lose nothing, and never cut a character or a CRLF in two', async () => {
  const runs = fc.array(fc.tuple(fc.constantFrom('a', '😀', '\r\n', 'word ', 'line\n'), fc.nat(PAGE_LENGTH)), {
    maxLength: 5,
  });
  const property = fc.asyncProperty(runs, async (parts) => {
    const text = parts.map(([part, count]) => part.repeat(count)).join('');
    const pages = splitIntoPages(text);
    expect(pages.join('')).toBe(text);
    expect(pages.every((page) => page.length <= PAGE_LENGTH)).toBe(true);
    expect(await findPageWithHidden(pages)).toBeUndefined();
  });
  await fc.assert(property, {seed: 1, numRuns: 50});
});

test('empty text has one page', () => {
  expect(splitIntoPages('')).toEqual(['']);
});

test('a hidden character is found on a late page', async () => {
  expect(await findPageWithHidden(splitIntoPages(`${'a'.repeat(PAGE_LENGTH * 120)}\u202e`))).toBe(120);
});
