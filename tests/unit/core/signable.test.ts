import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {readSignable} from '../../../core/signable/read.ts';
import {LOGIN_PAYLOADS} from '../../support/login-payloads.ts';

const ORIGIN = 'https://shop.example';
const EVIL = '{"alg":"ES256","origin":"https://bank.example"}';
const b64 = (data) => Buffer.from(data).toString('base64url');
const input = (header, payload = 'Pay 5') => `${b64(header)}.${b64(payload)}`;

function read(data) {
  try {
    const signable = readSignable(new Uint8Array(Buffer.from(data)), {origin: ORIGIN, algorithms: ['ES256']});
    return {...signable, content: Buffer.from(signable.content).toString()};
  } catch (error) {
    return error.reason;
  }
}

describe('is shown', () => {
  test.each([
    '',
    'I agree.\r\n\tJosé 日本語',
    '\ufeffWith a byte order mark.',
    'example.com',
    'eyes.open',
    'Its origin is "alg". Really.',
    EVIL,
    `I received the token ${input(EVIL)}.`,
  ])('as text: %j', (text) => expect(read(text)).toEqual({content: text, mediaType: 'text/plain'}));

  test.each([
    ['{"alg":"ES256"}', '{"sub":"me"}', 'application/json'],
    [`{ "alg" : "ES256", "origin":"${ORIGIN}", "jwk":{"alg":"x"}, "kid":"\\"alg\\":{" }`, 'Pay 5', 'text/plain'],
    ['{"alg":"ES256"}', '', 'text/plain'],
  ])('decoded: %s', (header, content, mediaType) => {
    expect(read(input(header, content))).toEqual({header, content, mediaType});
  });

  test('an unencoded payload, as it is', () => {
    const header = '{"alg":"ES256","b64":false,"crit":["b64"]}';
    expect(read(`${b64(header)}.UGF5 $5.00`)).toMatchObject({header, content: 'UGF5 $5.00'});
  });
});

describe('is refused', () => {
  const evil = b64(EVIL);
  test.each(
    Object.entries({
      ...LOGIN_PAYLOADS,
      'another origin': input(EVIL),
      'another port': input(`{"alg":"ES256","origin":"${ORIGIN}:444"}`),
      'a list of origins': input(`{"alg":"ES256","origin":["${ORIGIN}"]}`),
      'a null origin': input('{"alg":"ES256","origin":null}'),
      'two origins': input(`{"alg":"ES256","origin":"https://bank.example","origin":"${ORIGIN}"}`),
      'two origins, one escaped': input(`{"alg":"ES256","\\u006frigin":"https://bank.example","origin":"${ORIGIN}"}`),
      'two algs': input('{"alg":"none","alg":"ES256"}'),
      ...Object.fromEntries(
        ['\\u006frigin', 'Origin', 'ori_gin', 'orıgin', 'origin\\u0000'].map((name) => [
          name,
          input(EVIL.replace('origin', name)),
        ]),
      ),
      'an inherited origin': input(`{"alg":"ES256","__proto__":${EVIL}}`),
      'no alg': input('{}'),
      'white space in the JSON': input(`\n\t ${EVIL}`),
      'a byte order mark in the JSON': input(`\ufeff${EVIL}`),
      'a comment in the JSON': input(`/**/${EVIL}`),
      'text after the JSON': input(`${EVIL}x`),
      'single quotes': input(EVIL.replaceAll('"', "'")),
      'escapes in loose JSON': input('{"\\u0061lg":"ES256","\\u006frigin":"https://bank.example",}'),
      'invalid UTF-8 in the JSON': input(Buffer.from(EVIL.replace('{', '{"a":"\xff",'), 'latin1')),
      'UTF-16': input(Buffer.from(`\ufeff${EVIL}`, 'utf16le')),
      padding: `${evil}=.UGF5`,
      'padding in the middle': `IA==${evil}.UGF5`,
      'spare bits': `${evil.slice(0, -1)}1.UGF5`,
      'the standard alphabet': `${Buffer.from(EVIL.replace('{', '{"a":"???>>>",')).toString('base64')}.UGF5`,
      'a dot in the header': `e.${evil.slice(1)}.UGF5`,
      'letters that Node truncates': `\u0165${evil.slice(1)}.UGF5`,
      'a final line break': `${input('{"alg":"ES256"}')}\n`,
      'b64:false with another origin': `${b64(EVIL.replace('{', '{"b64":false,"crit":["b64"],'))}.Pay me $5.`,
      'b64:false without crit': input('{"alg":"ES256","b64":false}'),
      'b64 as a string': input('{"alg":"ES256","b64":"false","crit":["b64"]}'),
      'a binary payload': input('{"alg":"ES256"}', LOGIN_PAYLOADS['a bare digest']),
      'no protected header': '.UGF5',
      'an XML signature': '<ds:SignedInfo xmlns:ds="http://www.w3.org/2000/09/xmldsig#"></ds:SignedInfo>',
    }),
  )('%s', (_, data) => expect(read(data)).toBe('invalid-data'));

  test('another origin, whatever a decoder must skip to read it', () => {
    const noise = fc.array(fc.tuple(fc.nat(evil.length), fc.constantFrom(...' \n\r\t.=!*"é\u200b\ufeff')), {
      maxLength: 6,
    });
    const property = fc.property(noise, (insertions) => {
      const header = insertions.reduce((text, [at, mark]) => text.slice(0, at) + mark + text.slice(at), evil);
      expect(read(`${header}.UGF5`)).toBe('invalid-data');
    });
    fc.assert(property, {seed: 4, numRuns: 500});
  });

  test.each(['none', 'HS256', 'ES384', 'es256'])('the alg %s', (alg) => {
    expect(read(input(JSON.stringify({alg})))).toBe('key-mismatch');
  });

  test('more than the limit', () => expect(read(Buffer.alloc(4 * 2 ** 20 + 1, 'a'))).toBe('too-large'));
});
