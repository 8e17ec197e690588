import {createHash} from 'node:crypto';
import type {HashName} from '../../core/messages/host.ts';

/** `data` exclusive-or the MGF1 mask of `seed` (RFC 8017, B.2.1). */
export function maskWithMgf1(hash: HashName, seed: Buffer, data: Buffer): Buffer {
  const blocks: Buffer[] = [];
  for (let length = 0; length < data.length;) {
    const counter = Buffer.alloc(4);
    counter.writeUInt32BE(blocks.length);
    const block = createHash(hash).update(seed).update(counter).digest();
    blocks.push(block);
    length += block.length;
  }
  const mask = Buffer.concat(blocks);
  return Buffer.from(data.map((byte, index) => byte ^ mask.readUInt8(index)));
}
