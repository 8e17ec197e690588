import {createHash, randomBytes} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';
import type {HashName} from '../../core/messages/host.ts';
import {maskWithMgf1} from './mgf1.ts';

/** EMSA-PSS (RFC 8017, 9.1.1) with MGF1 and a salt as long as the digest, as JWS requires. */
export function encodePss(modulusBits: number, hash: HashName, digest: Buffer): Buffer {
  const encodedBits = modulusBits - 1;
  const encodedLength = Math.ceil(encodedBits / 8);
  const paddingLength = encodedLength - 2 * digest.length - 2;
  if (paddingLength < 0) {
    throw new CardsignError('unsupported-algorithm', `A ${modulusBits}-bit key is too short for RSA-PSS with ${hash}.`);
  }

  const salt = randomBytes(digest.length);
  const saltedHash = createHash(hash).update(Buffer.alloc(8)).update(digest).update(salt).digest();
  const block = Buffer.concat([Buffer.alloc(paddingLength), Buffer.of(1), salt]);
  const masked = maskWithMgf1(hash, saltedHash, block);
  masked.writeUInt8(masked.readUInt8(0) & (0xff >> (8 * encodedLength - encodedBits)), 0);

  const leadingZero = Buffer.alloc(Math.ceil(modulusBits / 8) - encodedLength);
  return Buffer.concat([leadingZero, masked, saltedHash, Buffer.of(0xbc)]);
}
