import {constants, createHash, generateKeyPairSync, privateDecrypt, publicEncrypt} from 'node:crypto';
import {expect, test} from 'vitest';
import {maskWithMgf1} from '../../../native-host/tokens/mgf1.ts';
import {decodeOaep} from '../../../native-host/tokens/oaep.ts';

const NO_LABEL = Buffer.of();
const {publicKey, privateKey} = generateKeyPairSync('rsa', {modulusLength: 2048});

/** A 256-byte encoding with a first byte and the end of its block chosen freely. */
function encode(first, tail) {
  const seed = Buffer.alloc(32, 7);
  const block = Buffer.concat([createHash('SHA-256').digest(), Buffer.alloc(191 - tail.length), Buffer.from(tail)]);
  const masked = maskWithMgf1('SHA-256', seed, block);
  return Buffer.concat([Buffer.of(first), maskWithMgf1('SHA-256', masked, seed), masked]);
}

test.each([0, 1, 189, 190])('unpads a message of %i bytes from OpenSSL', (length) => {
  const message = Buffer.alloc(length, 1);
  const ciphertext = publicEncrypt({key: publicKey, oaepHash: 'SHA-256'}, message);
  const encoded = privateDecrypt({key: privateKey, padding: constants.RSA_NO_PADDING}, ciphertext);
  expect(decodeOaep(encoded, 'SHA-256', NO_LABEL)).toEqual(message);
});

test('refuses a first byte that is not zero, stray padding and a missing separator', () => {
  expect(decodeOaep(encode(0, [1, 9]), 'SHA-256', NO_LABEL)).toEqual(Buffer.of(9));
  for (const encoded of [encode(1, [1, 9]), encode(0, [2, 1, 9]), encode(0, [])]) {
    expect(decodeOaep(encoded, 'SHA-256', NO_LABEL)).toBeUndefined();
  }
});
