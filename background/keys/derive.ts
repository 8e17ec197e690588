import {normalizeAlgorithm, type NormalizedAlgorithm} from '../../core/algorithms/normalize.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import {LIMITS} from '../../core/limits.ts';
import type {RequestContext} from '../page/request.ts';
import type {HeldKey} from './source.ts';
import {checkCount} from './webcrypto.ts';

/** WebCrypto's "get key length": null takes the whole secret. */
export function lengthOfKey(keyAlgorithm: unknown): number | null {
  const {name, hash, length} = normalizeAlgorithm(keyAlgorithm);
  if (name === 'HKDF' || name === 'PBKDF2') return null;
  if (name === 'HMAC') {
    const bits = Number(length ?? (hash === 'SHA-384' || hash === 'SHA-512' ? 1024 : 512));
    if (hash && Number.isInteger(bits) && bits > 0) return bits;
    throw new CardsignError('invalid-argument', 'An HMAC key needs a hash, and its length must be above 0.');
  }
  if (!name.startsWith('AES-'))
    throw new CardsignError('unsupported-algorithm', `A key for ${name} cannot be derived.`);
  if ([128, 192, 256].includes(Number(length))) return Number(length);
  const reason = length === undefined ? 'invalid-argument' : 'operation-failed';
  throw new CardsignError(reason, 'An AES key needs a length of 128, 192 or 256.');
}

async function peerOf({info}: HeldKey, {name, public: spki}: NormalizedAlgorithm): Promise<CryptoKey> {
  if (!(spki instanceof Uint8Array)) throw new CardsignError('invalid-argument', `${name} needs a public key.`);
  const {namedCurve} = info.algorithm;
  return crypto.subtle.importKey('spki', spki as Bytes, {name, namedCurve}, true, []).catch(() => {
    throw new CardsignError('key-mismatch', `The public key is not on the curve ${namedCurve}.`);
  });
}

function firstBits(secret: Bytes, length: number | null): Bytes {
  if (length === null) return secret;
  if (length > secret.length * 8) {
    throw new CardsignError('secret-too-short', `The shared secret has ${secret.length * 8} bits, not ${length}.`);
  }
  return secret.slice(0, Math.ceil(length / 8)).map((byte, at) => byte & (0xff00 >> Math.min(8, length - at * 8)));
}

export async function deriveBits(
  key: HeldKey,
  algorithm: NormalizedAlgorithm,
  length: number | null,
  context: RequestContext,
): Promise<Bytes> {
  const {material, info} = key;
  checkCount('length', length, LIMITS.keyBytes * 8);
  // Each block of PBKDF2's output costs all the iterations again.
  const blocks = Math.ceil((length ?? 0) / (algorithm.hash === 'SHA-1' ? 160 : Number(algorithm.hash?.slice(4))));
  checkCount('iterations × blocks of output', Number(algorithm.iterations) * blocks, LIMITS.pbkdf2Iterations);

  const peer = info.type === 'secret' ? undefined : await peerOf(key, algorithm);
  if ('perform' in material) {
    // Refused before the person is asked.
    firstBits(new Uint8Array(Math.ceil(Number(info.algorithm.namedCurve?.slice(2)) / 8)), length);
    const operation = {method: 'deriveBits', algorithm, peer: algorithm.public as Bytes} as const;
    return firstBits(await material.perform(operation, context), length);
  }
  const base = await material.open(algorithm, context);
  const parameters = {...algorithm, public: peer};
  const bits = new Uint8Array(await crypto.subtle.deriveBits(parameters, base, peer ? null : length));
  return peer ? firstBits(bits, length) : bits;
}
