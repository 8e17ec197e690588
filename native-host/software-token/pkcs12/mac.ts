import {createHmac} from 'node:crypto';
import {HMAC_HASHES, lookUp, MAC_HASHES, type Hash} from './algorithms.ts';
import {at, bytesOf, childrenOf, integerOf, oidOf, type Asn1} from './asn1.ts';
import {deriveLegacy, derivePbkdf2, iterationsOf, type Password} from './derive.ts';

/** RFC 9579. */
const PBMAC1 = '1.2.840.113549.1.5.14';
const MAX_KEY_LENGTH = 128;

export function macMatches(macData: Asn1, content: Buffer, password: Password): boolean {
  const {hash, key} = macKeyOf(macData, password);
  const expected = bytesOf(at(macData, 0, 1));
  return createHmac(hash, key).update(content).digest().equals(expected);
}

function macKeyOf(macData: Asn1, password: Password): {hash: Hash; key: Buffer} {
  const algorithm = at(macData, 0, 0);
  if (oidOf(at(algorithm, 0)) === PBMAC1) {
    const kdf = at(algorithm, 1, 0);
    const length = Math.min(integerOf(at(kdf, 1, 2)), MAX_KEY_LENGTH);
    return {hash: lookUp(HMAC_HASHES, at(algorithm, 1, 1)), key: derivePbkdf2(password, kdf, length)};
  }
  const hash = lookUp(MAC_HASHES, algorithm);
  const count = childrenOf(macData)[2];
  const kdf = {hash, salt: bytesOf(at(macData, 1)), iterations: count ? iterationsOf(count) : 1};
  return {hash, key: deriveLegacy(password, kdf, 'mac')};
}
