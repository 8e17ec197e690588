import {createHash} from 'node:crypto';
import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {charsetOf} from '../../../core/documents/charset.ts';
import {checkDocument} from '../../../core/documents/check.ts';
import {JsonSyntax} from '../../../core/documents/json-syntax.ts';
import {readJpeg} from '../../../core/documents/pictures/jpeg.ts';
import {readPng} from '../../../core/documents/pictures/png.ts';
import {CardsignError} from '../../../core/errors.ts';
import {parseMediaType} from '../../../core/text/media-type.ts';
import {makePng} from '../../support/png.ts';

const latin1 = (text: string) => Buffer.from(text, 'latin1');
const noise = createHash('shake256', {outputLength: 512}).digest();
const png = makePng([0, 0, 0, 255]);
// A comment that holds an end marker, a frame of 3 × 2, and a scan with an escaped 0xFF and a restart.
const jpeg = Buffer.from('ffd8fffe0004ffd9ffc0000b080002000301011100ffda0008010100003f0012ff00ffd034ffd9', 'hex');
const FORM = 'application/x-www-form-urlencoded';
const part = (content: string) => `--Ab\r\nContent-Disposition: form-data; name="a"\r\n\r\n${content}\r\n--Ab--\r\n`;

function judge(data: Uint8Array | string, mediaType: string) {
  return checkDocument(typeof data === 'string' ? latin1(data) : data, mediaType).then(
    () => 'accepted',
    (error: unknown) =>
      error instanceof CardsignError ? `${error.reason}: ${error.message}` : Promise.reject(error as Error),
  );
}

describe('checkDocument', () => {
  test.each([
    ['', 'text/plain', /^accepted/],
    ['a\0b\x07\x08', 'text/plain', /^accepted/],
    ['caf\xe9', 'text/csv', /^accepted/],
    ['\xff\xfe1\0', 'application/json', /^accepted/],
    ['{"a":1}', 'application/ld+json', /^accepted/],
    ['{\n"a":', 'application/json', /^invalid-data.*JSON.*line 2/],
    ['['.repeat(100_001), 'application/json', /^invalid-data.*nests/],
    ['%PDF-1.7\n', 'text/plain', /^invalid-data.*binary/],
    [noise, 'text/plain', /^invalid-data.*binary/],
    [noise, 'text/plain;charset=latin1', /^invalid-data.*binary/],
    [new Uint8Array(32), 'text/plain', /^invalid-data.*binary/],
    ['PK\x03\x04', 'text/csv', /^invalid-data.*binary/],
    ['\xef\xbb\xbf<a/>\r\n', 'application/xml', /^accepted/],
    ['{"a":1}', 'application/atom+xml', /^invalid-data.*tag/],
    ['<a>cut sho', 'text/xml', /^invalid-data.*tag/],
    ['<svg xmlns="x"/>', 'image/svg+xml', /^accepted/],
    ['<html></html>', 'image/svg+xml', /^invalid-data.*svg/],
    ['a=1&b', FORM, /^accepted/],
    ['{"a":"b=c"}', FORM, /^invalid-data.*name=value/],
    [part('1'), 'multipart/form-data; boundary=ab', /^accepted/],
    [part('1'), 'multipart/form-data; boundary=other', /^invalid-data.*boundary/],
    [part('1'), 'multipart/form-data', /^invalid-data.*boundary/],
    [part(noise.toString('latin1')), 'multipart/form-data; boundary=Ab', /^unsupported-media-type.*binary file/],
    ['junk\n%PDF-1.7\n', 'application/pdf', /^accepted/],
    ['Hello', 'application/pdf', /^invalid-data.*PDF/],
    [png, 'image/png', /^accepted/],
    [png, 'image/jpeg', /^invalid-data.*JPEG/],
    [jpeg, 'image/png', /^invalid-data.*PNG/],
    [Buffer.from(png).fill(0x7f, 18, 20).fill(0x7f, 22, 24), 'image/png', /^too-large.*32639 × 32639/],
  ])('judges document %#', async (data, mediaType, expected) => {
    expect(await judge(data, mediaType)).toMatch(expected);
  });

  test('refuses a picture that is cut at any byte', async () => {
    for (const [file, mediaType] of [
      [png, 'image/png'],
      [jpeg, 'image/jpeg'],
    ] as const) {
      for (let length = 0; length < file.length; length++) {
        expect(await judge(file.subarray(0, length), mediaType)).toMatch(/^invalid-data/);
      }
    }
  });

  test('finds a fault at the end of large JSON', async () => {
    const rows = '{"name":"é\\n","amount":-12.5e3,"ok":true},'.repeat(30_000);
    expect(await judge(Buffer.from(`[${rows}null]`), 'application/json')).toBe('accepted');
    expect(await judge(Buffer.from(`[${rows}]`), 'application/json')).toMatch(/^invalid-data/);
  });
});

test('a picture tells of animation and of data after its end', async () => {
  const animated = Buffer.concat([makePng([0, 0, 0, 0], {frame: [1, 1, 1, 1]}), noise]);
  expect(await readPng(animated)).toMatchObject({width: 64, animation: {start: 33, end: 53}, trailingBytes: 512});
  expect(await readJpeg(Buffer.concat([jpeg, jpeg]))).toMatchObject({width: 3, height: 2, trailingBytes: jpeg.length});
});

test.each([
  ['<?xml version="1.0" encoding="KOI8-R"?><a/>', 'text/xml', 'KOI8-R'],
  ['<?xml version="1.0" encoding="KOI8-R"?><a/>', 'text/xml;charset=utf-8', 'utf-8'],
  ['<?xml version="1.0" encoding="utf-16"?><a/>', 'text/xml', undefined],
  ['<meta http-equiv=Content-Type content="text/html; charset=windows-1250">', 'text/html', 'windows-1250'],
  ['<meta charset="koi8-r">', 'text/plain', undefined],
])('the charset of %s as %s is %s', (text, mediaType, charset) => {
  expect(charsetOf(latin1(text), parseMediaType(mediaType))).toBe(charset);
});

test('JsonSyntax agrees with JSON.parse, wherever the text is cut', () => {
  function succeeds(action: () => unknown) {
    try {
      action();
      return true;
    } catch {
      return false;
    }
  }
  const scraps = fc.constantFrom(
    ...'{}[]:,"\\ \n\t0-+.eEu1',
    '00',
    'true',
    'nul',
    '\\u00e9',
    '"a"',
    '9'.repeat(30),
    '',
  );
  const damaged = fc.tuple(fc.json(), fc.nat(), scraps, fc.nat(1)).map(([json, at, scrap, cut]) => {
    const index = at % (json.length + 1);
    return json.slice(0, index) + scrap + json.slice(index + cut);
  });
  const texts = fc.oneof(
    fc.json(),
    damaged,
    fc.array(scraps, {maxLength: 6}).map((parts) => parts.join('')),
  );
  const property = fc.property(texts, fc.integer({min: 1, max: 40}), (text, step) => {
    const syntax = new JsonSyntax();
    const isValid = succeeds(() => {
      for (let index = 0; index < text.length; index += step) syntax.write(text.slice(index, index + step));
      syntax.end();
    });
    return isValid === succeeds(() => JSON.parse(text));
  });
  fc.assert(property, {seed: 1, numRuns: 2000});
});

test("an SVG's root is looked for in the first 256 KiB", async () => {
  const after = (kib) => checkDocument(Buffer.from(`<!--${'x'.repeat(kib * 1024)}--><svg/>`), 'image/svg+xml');
  await expect(after(255)).resolves.toBeUndefined();
  await expect(after(256)).rejects.toThrow('no svg element');
});
