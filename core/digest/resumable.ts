/** Hashing in steps whose state the caller keeps, so that nothing is lost when the background is stopped. */
import {sha1} from '@noble/hashes/legacy.js';
import {sha256, sha384, sha512} from '@noble/hashes/sha2.js';
import type {Bytes} from '../encoding/bytes.ts';
import {CardsignError} from '../errors.ts';
import type {DigestStep, HashState} from '../messages/page/digest.ts';

const HASHES = {'SHA-1': sha1, 'SHA-256': sha256, 'SHA-384': sha384, 'SHA-512': sha512};

/** The library has no public way to save a hash, so this names its protected members. Tests pin them. */
interface OpenHash {
  blockLen: number;
  length: number;
  get(): number[] | Int32Array;
  /** SHA-2 keeps its words here; SHA-1 has `set`. */
  S?: Int32Array;
  set(...words: number[]): void;
  update(bytes: Uint8Array): void;
  digest(): Bytes;
}

async function run({name, state, data}: DigestStep): Promise<OpenHash> {
  const hash = HASHES[name].create() as unknown as OpenHash;
  if (state) {
    if (state.words.length !== hash.get().length || state.length % hash.blockLen !== 0) {
      throw new CardsignError('invalid-argument', `The state is not one of ${name}.`);
    }
    if (hash.S) hash.S.set(state.words);
    else hash.set(...state.words);
    hash.length = state.length;
  }
  hash.update(data instanceof Uint8Array ? data : await data.bytes());
  return hash;
}

export async function updateDigest(step: DigestStep): Promise<HashState> {
  const hash = await run(step);
  if (hash.length % hash.blockLen !== 0) {
    throw new CardsignError('invalid-argument', 'Only the last step of a digest may end inside a block.');
  }
  return {words: [...hash.get()], length: hash.length};
}

export async function finishDigest(step: DigestStep): Promise<Bytes> {
  return (await run(step)).digest();
}
