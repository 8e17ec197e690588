/** RSAES-OAEP (RFC 8017, 7.1.2) over a raw private-key operation, which is all that a PIV card has. */
import {createHash, timingSafeEqual, type KeyObject} from 'node:crypto';
import type {HashName} from '../../core/messages/host.ts';
import {maskWithMgf1} from './mgf1.ts';

/** Whether the bytes are a number of the key's size below its modulus. Anyone can tell, so it is no secret. */
export function isCiphertextFor(key: KeyObject, ciphertext: Buffer): boolean {
  const modulus = Buffer.from(key.export({format: 'jwk'}).n ?? '', 'base64url');
  return ciphertext.length === modulus.length && ciphertext.compare(modulus) < 0;
}

/** 1 for a zero byte, else 0. */
export function isZero(byte: number): number {
  return (byte - 1) >>> 31;
}

/**
 * The message, or undefined. Telling one fault from another would let a caller decrypt anything (Manger's attack), so
 * every check is made, and none of them branches until all are done.
 */
export function decodeOaep(encoded: Buffer, hash: HashName, label: Buffer): Buffer | undefined {
  const labelHash = createHash(hash).update(label).digest();
  const size = labelHash.length;
  if (encoded.length < 2 * size + 2) return undefined;

  const maskedBlock = encoded.subarray(1 + size);
  const seed = maskWithMgf1(hash, maskedBlock, encoded.subarray(1, 1 + size));
  const block = maskWithMgf1(hash, seed, maskedBlock);

  let valid = isZero(encoded.readUInt8(0)) & Number(timingSafeEqual(block.subarray(0, size), labelHash));
  let inPadding = 1;
  let start = size;
  for (const byte of block.subarray(size)) {
    const isSeparator = isZero(byte ^ 1);
    valid &= (inPadding ^ 1) | isZero(byte) | isSeparator;
    start += inPadding;
    inPadding &= isSeparator ^ 1;
  }
  return valid & (inPadding ^ 1) ? block.subarray(start) : undefined;
}
