const SIGNS = ['sign', 'verify'] as const;
const WRAPS = ['wrapKey', 'unwrapKey'] as const;
const ENCRYPTS = ['encrypt', 'decrypt', ...WRAPS] as const;

/** What a site's key can be. Each name goes into the derivation, so none may ever change. */
export const SECRET_ALGORITHMS = {
  'HMAC-SHA-256': {bits: 256, usages: SIGNS, algorithm: {name: 'HMAC', hash: 'SHA-256', length: 256}},
  'HMAC-SHA-384': {bits: 384, usages: SIGNS, algorithm: {name: 'HMAC', hash: 'SHA-384', length: 384}},
  'HMAC-SHA-512': {bits: 512, usages: SIGNS, algorithm: {name: 'HMAC', hash: 'SHA-512', length: 512}},
  'AES-GCM': {bits: 256, usages: ENCRYPTS, algorithm: {name: 'AES-GCM', length: 256}},
  'AES-CBC': {bits: 256, usages: ENCRYPTS, algorithm: {name: 'AES-CBC', length: 256}},
  'AES-CTR': {bits: 256, usages: ENCRYPTS, algorithm: {name: 'AES-CTR', length: 256}},
  'AES-KW': {bits: 256, usages: WRAPS, algorithm: {name: 'AES-KW', length: 256}},
  HKDF: {bits: 256, usages: ['deriveBits', 'deriveKey'], algorithm: {name: 'HKDF'}},
} as const;

export type SecretAlgorithm = keyof typeof SECRET_ALGORITHMS;

export const SECRET_ALGORITHM_NAMES = Object.keys(SECRET_ALGORITHMS) as SecretAlgorithm[];

export function isSecretAlgorithm(name: string): name is SecretAlgorithm {
  return Object.hasOwn(SECRET_ALGORITHMS, name);
}
