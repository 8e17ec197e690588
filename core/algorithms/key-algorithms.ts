/** What each WebCrypto algorithm asks of a key. It is injected into every page, so it stays small. */
import type {KeyAlgorithmInfo, Usage} from '../messages/page/keys.ts';
import type {NormalizedAlgorithm} from './normalize.ts';

export interface KeyAlgorithm {
  name: string;
  family: string;
  usages: Usage[];
  /** Whether a key is bound to a hash as well. */
  hashed?: boolean;
}

const SIGN: Usage[] = ['sign', 'verify'];
const WRAP: Usage[] = ['wrapKey', 'unwrapKey'];
const CIPHER: Usage[] = ['encrypt', 'decrypt', ...WRAP];
const DERIVE: Usage[] = ['deriveBits', 'deriveKey'];
export const USAGES = [...SIGN, ...CIPHER, ...DERIVE];

const ROWS: [name: string, family: string, usages: Usage[], hashed?: boolean][] = [
  ['RSASSA-PKCS1-v1_5', 'RSA', SIGN, true],
  ['RSA-PSS', 'RSA', SIGN, true],
  ['RSA-OAEP', 'RSA', CIPHER, true],
  ['ECDSA', 'EC', SIGN, true],
  ['ECDH', 'EC', DERIVE],
  ['Ed25519', 'OKP', SIGN],
  ['AES-CBC', 'AES', CIPHER],
  ['AES-CTR', 'AES', CIPHER],
  ['AES-GCM', 'AES', CIPHER],
  ['AES-KW', 'AES', WRAP],
  ['HMAC', 'secret', SIGN, true],
  ['HKDF', 'secret', DERIVE, true],
  ['PBKDF2', 'secret', DERIVE, true],
];
export const KEY_ALGORITHMS = ROWS.map(([name, family, usages, hashed]): KeyAlgorithm => ({
  name,
  family,
  usages,
  hashed,
}));

interface KeyLike {
  algorithm: KeyAlgorithmInfo;
  usages: readonly Usage[];
}

/** The one algorithm of a bound key, or all that an open key may yet be bound to. */
export function algorithmsOf({algorithm: {name}, usages}: KeyLike): KeyAlgorithm[] {
  return KEY_ALGORITHMS.filter(
    (row) =>
      row.name === name ||
      ((row.family === name || (name === 'secret' && row.family === 'AES')) &&
        row.usages.some((usage) => usages.includes(usage))),
  );
}

/** Whether nothing that both the key and the algorithm state differs. */
export function suits(key: KeyLike, wanted: NormalizedAlgorithm): boolean {
  return (
    algorithmsOf(key).some(({name}) => name === wanted.name) &&
    (['hash', 'namedCurve'] as const).every(
      (member) => !wanted[member] || !key.algorithm[member] || wanted[member] === key.algorithm[member],
    )
  );
}
