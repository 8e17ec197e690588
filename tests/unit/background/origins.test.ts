import {expect, test} from 'vitest';
import {isOriginPattern, isSecureOrigin, matchesOrigin} from '../../../core/origins.ts';

test.for([
  ['https://example.com', true],
  ['http://localhost:8080', true],
  ['http://app.localhost', true],
  ['http://127.0.0.2', true],
  ['http://[::1]:1', true],
  ['http://example.com', false],
  ['http://localhost.example.com', false],
  ['http://127.0.0.1.example.com', false],
  ['file://', false],
  ['null', false],
] as const)('%s is secure: %s', ([origin, expected]) => {
  expect(isSecureOrigin(origin)).toBe(expected);
});

test.for([
  ['*', 'https://example.com', true],
  ['https://Example.com/', 'https://example.com', true],
  ['https://example.com:443', 'https://example.com', true],
  ['https://example.com', 'https://example.com.', true],
  ['https://bücher.example', 'https://xn--bcher-kva.example', true],
  ['https://*.example.com', 'https://a.b.example.com', true],
  ['https://*.example.com', 'https://example.com', true],
  ['http://localhost:*', 'http://localhost:81', true],
  ['https://*.example.com', 'https://badexample.com', false],
  ['https://example.com', 'https://a.example.com', false],
  ['https://example.com', 'https://example.com:8443', false],
  ['https://localhost', 'http://localhost', false],
] as const)('%s matches %s: %s', ([pattern, origin, expected]) => {
  expect(matchesOrigin(pattern, origin)).toBe(expected);
});

test.for(['example.com', 'https://example.com/path', 'https://a*.com', 'ftp://example.com', ''])(
  '"%s" is no pattern',
  (text) => {
    expect(isOriginPattern(text)).toBe(false);
  },
);
