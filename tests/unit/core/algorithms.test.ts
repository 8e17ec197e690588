import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {JWA_ALGORITHMS, normalizeAlgorithm} from '../../../core/algorithms/normalize.ts';
import {toSignatureAlgorithm} from '../../../core/algorithms/signature.ts';
import {supports} from '../../../core/algorithms/supports.ts';
import {outcomeOf} from './outcome.ts';

describe('normalizeAlgorithm', () => {
  test.each([
    ['hs384', {name: 'HMAC', hash: 'SHA-384', jwa: 'HS384'}],
    ['sha-256', {name: 'SHA-256'}],
    [
      {name: 'aes-gcm', iv: new Uint8Array(12)},
      {name: 'AES-GCM', iv: new Uint8Array(12)},
    ],
    [
      {name: 'ecdh', namedCurve: 'p-384'},
      {name: 'ECDH', namedCurve: 'P-384'},
    ],
    [
      {name: 'rsa-oaep', params: {hash: {name: 'sha-1'}}},
      {name: 'RSA-OAEP', hash: 'SHA-1'},
    ],
  ])('spells %j canonically', (input, expected) => {
    expect(normalizeAlgorithm(input)).toStrictEqual(expected);
  });

  test.each(JWA_ALGORITHMS)('changes nothing in $jwa the second time', ({jwa}) => {
    const once = normalizeAlgorithm(jwa);
    expect(normalizeAlgorithm(once)).toStrictEqual(once);
  });

  test('fails only with its two reasons', () => {
    const dictionary = fc.record({name: fc.constantFrom('ECDSA', 'PS256'), hash: fc.anything(), params: fc.anything()});
    const property = fc.property(fc.oneof(fc.anything(), dictionary), (input) => {
      expect(outcomeOf(() => normalizeAlgorithm(input))).toMatch(/^(accepted|invalid-argument|unsupported-algorithm)/);
    });
    fc.assert(property, {seed: 1});
  });
});

describe('toSignatureAlgorithm', () => {
  test.each([
    ['rs256', 'RS256'],
    [{name: 'RS384'}, 'RS384'],
    [{name: 'rsassa-pkcs1-v1_5', params: {hash: {name: 'SHA-512'}}}, 'RS512'],
    [{name: 'RSA-PSS', hash: 'SHA-384'}, 'PS384'],
    [{name: 'RSA-PSS', hash: {name: 'SHA-256'}, saltLength: 32}, 'PS256'],
    [{name: 'ECDSA', hash: 'SHA-512', namedCurve: 'P-521'}, 'ES512'],
    [{name: 'ECDSA', hash: 'SHA-256', jwa: 'none'}, 'ES256'],
    ['eddsa', 'EdDSA'],
    [normalizeAlgorithm('EdDSA'), 'EdDSA'],
    [{name: 'ed25519'}, 'Ed25519'],
  ])('reads %j as %s', (input, jwa) => {
    expect(toSignatureAlgorithm(input).jwa).toBe(jwa);
  });

  test.each([
    [undefined, /^invalid-argument/],
    [{}, /^invalid-argument/],
    ['ECDSA', /^invalid-argument.*needs a hash/],
    [{name: 'RS256', hash: 'SHA-512'}, /^invalid-argument.*SHA-256/],
    ['none', /^unsupported-algorithm.*none/],
    ['HS256', /^unsupported-algorithm.*HS256/],
    ['AES-GCM', /^unsupported-algorithm.*AES-GCM/],
    [{name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-1'}, /^unsupported-algorithm.*SHA-1/],
    [{name: 'ECDSA', hash: 'MD5'}, /^unsupported-algorithm.*MD5/],
    [{name: 'RSA-PSS', hash: 'SHA-256', saltLength: 0}, /^unsupported-algorithm.*saltLength/],
    [{name: 'ECDSA', hash: 'SHA-256', namedCurve: 'P-384'}, /^unsupported-algorithm.*P-384/],
  ])('refuses %j', (input, expected) => {
    expect(outcomeOf(() => toSignatureAlgorithm(input))).toMatch(expected);
  });
});

describe('supports', () => {
  test('answers for an algorithm alone, and never throws', () => {
    const throwing = new Proxy({}, {ownKeys: () => expect.unreachable()});
    expect(['ES256', 'EdDSA'].map((name) => supports(name))).toEqual([true, true]);
    expect(['none', 'ECDSA', null, 7, throwing].filter((input) => supports(input))).toEqual([]);
  });

  test('holds a key to its type, curve and hash', async () => {
    const {privateKey} = await crypto.subtle.generateKey({name: 'ECDSA', namedCurve: 'P-384'}, false, ['sign']);
    const rsaKey = {algorithm: {name: 'RSA-PSS', hash: {name: 'SHA-256'}, modulusLength: 2048}};
    const fitting = (key: unknown) => JWA_ALGORITHMS.map(({jwa}) => jwa).filter((jwa) => supports(jwa, key));
    expect([privateKey, rsaKey, {}, 'key'].map(fitting)).toEqual([['ES384'], ['PS256'], [], []]);
  });
});
