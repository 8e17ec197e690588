/** The CKA_ID of an enrolled key carries its terms: it is set as the key is made, and can be read without the PIN. */
import {randomBytes} from 'node:crypto';
import type {KeyTerms} from '../../../core/messages/host.ts';

/** The digit is the version. */
const MARK = Buffer.from('cardsign1');
const USAGES = ['sign', 'encrypt', 'both'] as const;
const ID_BYTES = 20;

export function createKeyId({usage, exportable}: KeyTerms): Buffer {
  return Buffer.concat([MARK, Buffer.of(USAGES.indexOf(usage), Number(exportable)), randomBytes(ID_BYTES)], ID_BYTES);
}

export function termsOf(id: Buffer): KeyTerms | undefined {
  if (id.length !== ID_BYTES || !id.subarray(0, MARK.length).equals(MARK)) return undefined;
  const usage = USAGES[id.readUInt8(MARK.length)];
  return usage && {usage, exportable: id.readUInt8(MARK.length + 1) === 1};
}
