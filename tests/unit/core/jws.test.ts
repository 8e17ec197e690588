import {constants, createHash, createPublicKey, generateKeyPairSync, sign, type KeyObject} from 'node:crypto';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {calculateJwkThumbprint, compactVerify, decodeProtectedHeader, flattenedVerify} from 'jose';
import {describe, expect, test} from 'vitest';
import {toSignatureAlgorithm} from '../../../core/algorithms/signature.ts';
import {fromBase64Url} from '../../../core/encoding/base64.ts';
import {utf8} from '../../../core/encoding/bytes.ts';
import {prepareJws, type JwsContent} from '../../../core/jws/prepare.ts';
import {thumbprint, verifySignature} from '../../../core/keys/public-key.ts';
import {hasSharedData, sharedData} from '../../support/shared-data.ts';

const rsa = generateKeyPairSync('rsa', {modulusLength: 2048});
const ed25519 = generateKeyPairSync('ed25519');
const ec = (namedCurve: string) => generateKeyPairSync('ec', {namedCurve});
const KEYS = {
  ...{RS256: rsa, RS384: rsa, RS512: rsa, PS256: rsa, PS384: rsa, PS512: rsa},
  ...{ES256: ec('P-256'), ES384: ec('P-384'), ES512: ec('P-521'), Ed25519: ed25519, EdDSA: ed25519},
};
const payload = Uint8Array.of(0xef, 0xbb, 0xbf, 0xff, 0x0d, 0x0a, 0xfb);
const spkiOf = (key: KeyObject) => new Uint8Array(key.export({type: 'spki', format: 'der'}));

async function signed(jwa: keyof typeof KEYS, changes: Partial<JwsContent> = {}) {
  const algorithm = toSignatureAlgorithm(jwa);
  const {signingInput, finish} = await prepareJws({
    ...{algorithm, keyId: 'id', chain: [], mediaType: 'text/plain', origin: 'https://example.test'},
    ...{issuedAt: 1_999, payload, detached: false, serialization: 'compact'},
    ...changes,
  });
  const signature = new Uint8Array(
    sign(algorithm.hash ?? null, signingInput, {
      key: KEYS[jwa].privateKey,
      dsaEncoding: 'ieee-p1363',
      ...(jwa.startsWith('PS') && {
        padding: constants.RSA_PKCS1_PSS_PADDING,
        saltLength: constants.RSA_PSS_SALTLEN_DIGEST,
      }),
    }),
  );
  return {algorithm, signingInput, signature, jws: finish(signature)};
}

test.each(Object.keys(KEYS) as (keyof typeof KEYS)[])('%s agrees with jose', async (jwa) => {
  const {publicKey} = KEYS[jwa];
  const {algorithm, signingInput, signature, jws} = await signed(jwa);
  const spki = spkiOf(publicKey);
  expect(new Uint8Array((await compactVerify(jws, publicKey, {algorithms: [jwa]})).payload)).toEqual(payload);
  expect(await thumbprint(spki)).toBe(await calculateJwkThumbprint(publicKey));
  expect(await verifySignature(spki, algorithm, signingInput, signature)).toBe(true);
  expect(await verifySignature(spki, algorithm, payload, signature)).toBe(false);
  expect(await verifySignature(spki, algorithm, signingInput, signature.slice(1))).toBe(false);
  expect(await verifySignature(spkiOf(ec('P-256').publicKey), algorithm, signingInput, signature)).toBe(false);
});

test('writes the header, with certificates and nonce only where there are any', async () => {
  const always = {alg: 'ES256', kid: 'id', cty: 'text/plain', iat: 1, origin: 'https://example.test'};
  const nonce = '","origin":"https://other.test';
  const chain = [Uint8Array.of(0xff), Uint8Array.of(1)];
  expect(decodeProtectedHeader((await signed('ES256')).jws)).toEqual(always);
  expect(decodeProtectedHeader((await signed('ES256', {chain, nonce})).jws)).toEqual({
    ...always,
    nonce,
    x5c: ['/w==', 'AQ=='],
    'x5t#S256': createHash('sha256').update(chain[0]!).digest('base64url'),
  });
});

test('the JSON and detached forms carry the same signature', async () => {
  const [header, body, signature] = (await signed('RS256')).jws.split('.');
  const json = JSON.parse((await signed('RS256', {serialization: 'json'})).jws);
  expect(json).toEqual({protected: header, payload: body, signature});
  await expect(flattenedVerify(json, rsa.publicKey)).resolves.toBeDefined();
  expect((await signed('RS256', {detached: true})).jws).toBe(`${header}..${signature}`);
  expect(JSON.parse((await signed('RS256', {detached: true, serialization: 'json'})).jws)).toEqual({
    protected: header,
    signature,
  });
});

describe.skipIf(!hasSharedData)('published vectors (needs the shared test data)', () => {
  function read(file: string) {
    const {input, signing} = JSON.parse(readFileSync(join(sharedData, 'jose', file), 'utf8'));
    return {input, signing, spki: spkiOf(createPublicKey({key: input.key, format: 'jwk'}))};
  }

  test.each([
    'rfc7520/jws/4_1.rsa_v15_signature.json',
    'rfc7520/jws/4_2.rsa-pss_signature.json',
    'rfc7520/jws/4_3.ecdsa_signature.json',
    'rfc8037/ed25519_jws.json',
  ])('verifies %s, and encodes its payload alike', async (file) => {
    const {input, signing, spki} = read(file);
    const [message, signature] = [utf8(signing['sig-input']), fromBase64Url(signing.sig)];
    expect(await verifySignature(spki, toSignatureAlgorithm(input.alg), message, signature)).toBe(true);
    const {jws} = await signed('ES256', {payload: utf8(input.payload)});
    expect(jws.split('.')[1]).toBe(signing['sig-input'].split('.')[1]);
  });

  test('gives the thumbprint of RFC 8037', async () => {
    expect(await thumbprint(read('rfc8037/ed25519_jws.json').spki)).toBe('kPrK_qmxVWaYVA9wwBF6Iuo3vVzz7TxHCTwXBygrS4k');
  });
});
