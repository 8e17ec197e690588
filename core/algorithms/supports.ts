import type {KeyAlgorithmInfo, Usage} from '../messages/page/keys.ts';
import {KEY_ALGORITHMS, suits, USAGES} from './key-algorithms.ts';
import {normalizeAlgorithm} from './normalize.ts';
import {toJwsAlgorithm} from './signature.ts';

interface KeyLike {
  algorithm: Omit<KeyAlgorithmInfo, 'hash'> & {hash?: {name: string}};
  usages?: Usage[];
}

/** Whether Cardsign works with an algorithm or, given a CryptoKey or its like, whether that key fits. Asks no card. */
export function supports(algorithm: unknown, key?: unknown): boolean {
  try {
    const wanted = normalizeAlgorithm(algorithm);
    if (key != null) {
      const {algorithm: own, usages = USAGES} = key as KeyLike;
      return suits({algorithm: {...own, hash: own.hash?.name}, usages}, wanted);
    }
    const row = KEY_ALGORITHMS.find(({name}) => name === wanted.name);
    if (row?.usages.includes('sign')) toJwsAlgorithm(wanted);
    return !!row;
  } catch {
    return false;
  }
}
