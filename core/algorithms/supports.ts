import {normalizeAlgorithm} from './normalize.ts';
import {toSignatureAlgorithm, type SignatureAlgorithm} from './signature.ts';

/** Whether Cardsign signs with an algorithm and, given a CryptoKey or its like, whether that key fits. Asks no card. */
export function supports(algorithm: unknown, key?: unknown): boolean {
  try {
    const wanted = toSignatureAlgorithm(algorithm);
    return key == null || fits(wanted, key);
  } catch {
    return false;
  }
}

function fits(wanted: SignatureAlgorithm, key: {algorithm?: unknown}): boolean {
  const {name, hash, namedCurve} = normalizeAlgorithm(key.algorithm);
  return name === wanted.scheme && namedCurve === wanted.namedCurve && (hash ?? wanted.hash) === wanted.hash;
}
