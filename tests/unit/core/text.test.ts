import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {utf8} from '../../../core/encoding/bytes.ts';
import {decodeText} from '../../../core/text/decode.ts';
import {parseMediaType} from '../../../core/text/media-type.ts';
import {hasHidden, revealAsText, revealHidden} from '../../../core/text/reveal.ts';
import {outcomeOf} from './outcome.ts';

const latin1 = (text: string) => new Uint8Array(Buffer.from(text, 'latin1'));

describe('parseMediaType', () => {
  test.each([
    ['Text/Plain', {essence: 'text/plain'}],
    ['text/csv ; header=present; Charset="UTF-8";', {essence: 'text/csv', charset: 'utf-8'}],
    ['text/plain;a=";charset=utf-16"', {essence: 'text/plain'}],
  ])('reads %s', (text, expected) => {
    expect(parseMediaType(text)).toStrictEqual(expected);
  });

  test.each([
    ...['', 'text', 'text/', 'text/plain, text/html', 'text/plain\n', 'text/pl\u202Eain', 'text/plain;charset'],
    ...['text/plain;charset=utf-8;charset=utf-16', `text/${'a'.repeat(251)}`, `text/plain${'; '.repeat(120)}=`],
  ])('refuses %j', (text) => {
    expect(outcomeOf(() => parseMediaType(text))).toMatch(/^invalid-argument/);
  });
});

describe('decodeText', () => {
  test.each([
    ['\xc3\xa9', undefined, 'é', 'utf-8', false],
    ['\xef\xbb\xbf\xc3\xa9', 'iso-8859-2', 'é', 'utf-8', false],
    ['\xef\xbb\xbf\xef\xbb\xbfa', undefined, '\uFEFFa', 'utf-8', false],
    ['\xff\xfea\0', undefined, 'a', 'utf-16le', false],
    ['\xfe\xff\0a', 'utf-8', 'a', 'utf-16be', false],
    ['\xff\x80\x9f', 'iso-8859-1', 'ÿ€Ÿ', 'windows-1252', false],
    ['\x82\xa0', 'shift_jis', 'あ', 'shift_jis', false],
    ['\x80\x81', undefined, '€\x81', 'windows-1252', true],
    ['\xe9', 'utf-8', 'é', 'windows-1252', true],
    ['\xff\xfea', undefined, 'ÿþa', 'windows-1252', true],
    ['\xc3\xa9', 'us-ascii', 'é', 'utf-8', true],
    ['abc', 'iso-2022-kr', 'abc', 'utf-8', true],
    ['abc', 'unheard-of', 'abc', 'utf-8', true],
  ])('reads %j declared as %s', async (bytes, charset, text, encoding, guessed) => {
    expect(await decodeText(latin1(bytes), charset)).toEqual({text, encoding, guessed});
  });

  test('gives each byte of Windows-1252 a character of its own', async () => {
    expect(new Set((await decodeText(Uint8Array.from({length: 256}, (_, byte) => byte))).text).size).toBe(256);
  });

  test('accounts for every byte', async () => {
    const property = fc.asyncProperty(fc.uint8Array(), async (tail) => {
      const bytes = Uint8Array.of(0x61, ...tail);
      const {text, guessed} = await decodeText(bytes);
      return (guessed ? text.length : utf8(text).length) === bytes.length;
    });
    await fc.assert(property, {seed: 1});
  });

  test.each(['utf8', 'utf16le'] as const)('cuts no character of a long text in %s', async (encoding) => {
    const text = 'a😀é'.repeat(200_000);
    expect((await decodeText(Buffer.from(`\uFEFF${text}`, encoding))).text === text).toBe(true);
  });

  test('does not trust an encoding that fails only at the very end', async () => {
    expect(await decodeText(latin1(`${'a'.repeat(600_000)}\xc3`))).toMatchObject({encoding: 'windows-1252'});
  });
});

describe('revealHidden', () => {
  test('leaves ordinary text whole', () => {
    expect(revealHidden('a\tb\nשלום\r\n😀')).toEqual(['a\tb\nשלום\r\n😀']);
  });

  test.each([
    [0x00, 'NUL'],
    [0x0d, 'CR'],
    [0x1b, 'ESC'],
    [0x200b, 'ZWSP'],
    [0x202e, 'RLO'],
    [0x2069, 'PDI'],
    [0x3164, undefined],
    [0xd800, undefined],
    [0xe0041, undefined],
  ])('marks code point %i', (codePoint, abbreviation) => {
    expect(revealHidden(`a${String.fromCodePoint(codePoint)}b`)).toEqual(['a', {codePoint, abbreviation}, 'b']);
  });

  test('loses nothing', () => {
    const property = fc.property(fc.string({unit: 'binary'}), fc.string({unit: 'binary-ascii'}), (a, b) => {
      const parts = revealHidden(a + b).map((part) =>
        typeof part === 'string' ? part : String.fromCodePoint(part.codePoint),
      );
      return parts.join('') === a + b;
    });
    fc.assert(property, {seed: 1});
  });

  test('finds what hasHidden finds', () => {
    const characters = Array.from({length: 0x400}, (_, code) => String.fromCharCode(code));
    expect(characters.filter(hasHidden)).toEqual(characters.filter((each) => revealHidden(each)[0] !== each));
  });

  test('keeps a label on one line', () => {
    expect(revealAsText('a\u202Eb\n\x1b[0m')).toBe('a[U+202E]b[U+000A][U+001B][0m');
  });
});
