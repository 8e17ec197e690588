import {id_ce_keyUsage} from '@peculiar/asn1-x509';
import type {Bytes} from '../encoding/bytes.ts';
import {bits, octets, oid, sequence, TRUE} from '../encoding/der.ts';

/** In the order of their bits (RFC 5280, 4.2.1.3). A page cannot ask for those of a CA. */
export const KEY_USAGES = [
  'digitalSignature',
  'nonRepudiation',
  'keyEncipherment',
  'dataEncipherment',
  'keyAgreement',
] as const;
export type KeyUsage = (typeof KEY_USAGES)[number];

/** The critical extension. DER leaves out the zero bits at the end. */
export function keyUsageExtension(usages: readonly KeyUsage[]): Bytes {
  const positions = usages.map((usage) => KEY_USAGES.indexOf(usage));
  const byte = positions.reduce((all, position) => all | (0x80 >> position), 0);
  return sequence(oid(id_ce_keyUsage), TRUE, octets(bits(Uint8Array.of(byte), 7 - Math.max(...positions))));
}
