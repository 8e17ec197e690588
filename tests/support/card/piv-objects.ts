// What a PIV card holds (NIST SP 800-73-4, part 1).
import {randomBytes, type KeyObject} from 'node:crypto';
import {gzipSync} from 'node:zlib';
import type {PivSlot} from '../pki.ts';
import {hex, tlv} from './apdu.ts';

/** Any slot may be empty, and a certificate may lack its key. */
export type CardContents = Partial<Record<PivSlot | 'f9', {certificate: Uint8Array; privateKey?: KeyObject}>>;

export const AID = hex('a000000308000010000100');
export const APPLICATION_PROPERTIES = tlv(0x61, tlv(0x4f, AID.subarray(5)), tlv(0x79, tlv(0x4f, AID.subarray(0, 5))));

/** F9 is a YubiKey's attestation key. */
const CERTIFICATE_TAGS = {f9: '5fff01', '9a': '5fc105', '9c': '5fc10a', '9d': '5fc10b', '9e': '5fc101'};
/** Agency code 9999 marks a non-federal card, which middleware then tells from others by its GUID. */
const NON_FEDERAL_FASCN = hex('d4e739da739ced39ce739d836858210842108421c84210c3eb');
const APPLICATION_PIN_ONLY = hex('5f2f024000');

/** The answers to GET DATA, by tag in hexadecimal. */
export function dataObjects(contents: CardContents, gzip: boolean): Map<string, Buffer> {
  const chuid = [
    tlv(0x30, NON_FEDERAL_FASCN),
    tlv(0x34, randomBytes(16)),
    tlv(0x35, Buffer.from('20991231')),
    tlv(0x3e),
    tlv(0xfe),
  ];
  const objects = new Map([
    ['5fc102', tlv(0x53, ...chuid)],
    ['7e', tlv(0x7e, tlv(0x4f, AID), APPLICATION_PIN_ONLY)],
  ]);
  for (const [slot, {certificate}] of Object.entries(contents)) {
    const stored = tlv(0x70, gzip ? gzipSync(certificate) : certificate);
    objects.set(CERTIFICATE_TAGS[slot as PivSlot], tlv(0x53, stored, tlv(0x71, Buffer.of(Number(gzip))), tlv(0xfe)));
  }
  return objects;
}
