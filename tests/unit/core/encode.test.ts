/** Node's own decoders are ICU's, which differ from a browser's, so these tests lend it ones that follow the standard. */
import {TextDecoder as StandardDecoder} from '@exodus/bytes/encoding.js';
import {percentEncodeAfterEncoding} from '@exodus/bytes/whatwg.js';
import fc from 'fast-check';
import {expect, test, vi} from 'vitest';
import {textToSign} from '../../../core/sign-text/text.ts';
import {encodeText} from '../../../core/text/encode/encode.ts';

vi.stubGlobal('TextDecoder', StandardDecoder);

const SINGLE_BYTE = [
  ...[2, 3, 4, 5, 6, 7, 8, '8-i', 10, 13, 14, 15, 16].map((part) => `iso-8859-${part}`),
  ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`),
  ...['ibm866', 'koi8-r', 'koi8-u', 'macintosh', 'x-mac-cyrillic', 'x-user-defined'],
];
const MULTI_BYTE = ['shift_jis', 'euc-jp', 'iso-2022-jp', 'euc-kr', 'big5', 'gbk', 'gb18030'];

const charactersOf = (first: number, count: number) =>
  Array.from({length: count}, (_, index) => String.fromCodePoint(first + index)).join(' ');
const hexOf = (text: string, charset: string) => Buffer.from(encodeText(text, charset).bytes).toString('hex');

function byStandard(text: string, encoding: string): string {
  const escaped = percentEncodeAfterEncoding(encoding, text, '%');
  return escaped.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

function expectStandard(text: string, encoding: string) {
  const ours = Buffer.from(encodeText(text, encoding).bytes).toString('latin1').split(' ');
  const theirs = byStandard(text, encoding).split(' ');
  expect(ours.filter((bytes, index) => bytes !== theirs[index]).slice(0, 5)).toEqual([]);
  expect(ours).toHaveLength(theirs.length);
}

test.for(SINGLE_BYTE)('%s has the bytes of the Encoding Standard for each character', (encoding) => {
  expectStandard(`${charactersOf(0, 0xf00)} ${charactersOf(0x1e00, 0x800)} ${charactersOf(0xf780, 0x400)}`, encoding);
});

test.for(MULTI_BYTE)('%s has the bytes of the Encoding Standard for each character', (encoding) => {
  expectStandard(`${charactersOf(0, 0x10001)} ${charactersOf(0x20000, 0x1000)} \u{10ffff}`, encoding);
});

test('ISO-2022-JP shifts as the standard does', () => {
  const text = fc.string({unit: fc.constantFrom(...'a\\~¥‾日ｶﾞ−€😀\x1b\n')});
  fc.assert(
    fc.property(text, (mixed) => expectStandard(mixed, 'iso-2022-jp')),
    {seed: 1},
  );
});

test.for([
  ['ISO-8859-1', '€', '80'],
  ['Shift_JIS', '¥表', '5c955c'],
  ['UTF-8', 'é\ud800', 'c3a9efbfbd'],
  ['UTF-16LE', 'é', 'c3a9'],
  ['replacement', 'é', 'c3a9'],
] as const)('a page in %s writes %j as %s', ([charset, text, hex]) => {
  expect(hexOf(text, charset)).toBe(hex);
});

test('a missing character becomes one reference, and that is reported', () => {
  const {bytes, hasReferences} = encodeText('é😀\r\n', 'windows-1251');
  expect([Buffer.from(bytes).toString(), hasReferences]).toEqual(['&#233;&#128512;\r\n', true]);
  expect(encodeText('&#233;', 'windows-1251').hasReferences).toBe(false);
});

test('an unknown charset is refused by name', () => {
  expect(() => encodeText('a', 'ebcdic')).toThrow('"ebcdic" is not known');
});

test.for(['ÿþPay 1000', 'þÿPay 1000', 'ï»¿Pay'])('%s is refused, since its bytes read two ways', async (text) => {
  await expect(textToSign(text, 'windows-1252')).rejects.toMatchObject({reason: 'invalid-data'});
});
