import type {KeyObject} from 'node:crypto';

/** The length of an RSA key's signatures and ciphertexts. It is 0 for a key on a curve. */
export function modulusBytesOf({asymmetricKeyDetails}: KeyObject): number {
  return Math.ceil((asymmetricKeyDetails?.modulusLength ?? 0) / 8);
}
