import {randomBytes} from 'node:crypto';
import {isZero} from './oaep.ts';

const MIN_PADDING_BYTES = 8;

/**
 * The message of an RSAES-PKCS1-v1_5 block (RFC 8017, 7.2.2). Knowing whether the padding was good would let a caller
 * decrypt anything (Bleichenbacher's attack), so bad padding gives random bytes, without a branch.
 */
export function decodePkcs1(block: Buffer): Buffer {
  let inPadding = 1;
  let start = 2;
  for (const byte of block.subarray(2)) {
    start += inPadding;
    inPadding &= isZero(byte) ^ 1;
  }
  const isLongEnough = (2 + MIN_PADDING_BYTES - start) >>> 31;
  const mask = -(isZero(block.readUInt8(0)) & isZero(block.readUInt8(1) ^ 2) & (inPadding ^ 1) & isLongEnough);
  const substitute = randomBytes(block.length);
  const chosen = block.map((byte, index) => (byte & mask) | (substitute.readUInt8(index) & ~mask));
  const substituteStart = substitute.readUInt16BE(0) % block.length;
  return Buffer.from(chosen.subarray((start & mask) | (substituteStart & ~mask)));
}
