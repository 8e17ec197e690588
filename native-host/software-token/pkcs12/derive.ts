import {pbkdf2Sync} from 'node:crypto';
import forge from 'node-forge';
import {HMAC_HASHES, lookUp, type Hash} from './algorithms.ts';
import {at, bytesOf, childrenOf, integerOf, isSequence, type Asn1} from './asn1.ts';
import {OIDS} from './oids.ts';

/** PKCS#12 tells an empty password from none at all (`null`), and programs write either for a blank one. */
export type Password = string | null;

const PURPOSE_IDS = {key: 1, iv: 2, mac: 3};
const MAX_ITERATIONS = 10_000_000;
const KEY_DERIVATIONS = {[OIDS.pbkdf2]: pbkdf2Sync};

interface LegacyParameters {
  hash: Hash;
  salt: Buffer;
  iterations: number;
}

// The package's type declarations leave this function out.
const {generateKey} = forge.pkcs12 as unknown as {
  generateKey: (
    password: Password,
    salt: forge.util.ByteStringBuffer,
    id: number,
    iterations: number,
    length: number,
    digest: forge.md.MessageDigest,
  ) => forge.util.ByteStringBuffer;
};

/** RFC 7292, appendix B. */
export function deriveLegacy(
  password: Password,
  {hash, salt, iterations}: LegacyParameters,
  purpose: keyof typeof PURPOSE_IDS,
  length?: number,
): Buffer {
  const digest = forge.md[hash].create();
  const saltBuffer = forge.util.createBuffer(salt.toString('binary'));
  const id = PURPOSE_IDS[purpose];
  const key = generateKey(password, saltBuffer, id, iterations, length ?? digest.digestLength, digest);
  return Buffer.from(key.getBytes(), 'binary');
}

/** RFC 8018, appendix A.2. */
export function derivePbkdf2(password: Password, algorithm: Asn1, length: number): Buffer {
  const derive = lookUp(KEY_DERIVATIONS, algorithm);
  const parameters = at(algorithm, 1);
  const prf = childrenOf(parameters).slice(2).find(isSequence);
  const hash = prf ? lookUp(HMAC_HASHES, prf) : 'sha1';
  return derive(password ?? '', bytesOf(at(parameters, 0)), iterationsOf(at(parameters, 1)), length, hash);
}

export function iterationsOf(node: Asn1): number {
  const iterations = integerOf(node);
  if (iterations >= 1 && iterations <= MAX_ITERATIONS) return iterations;
  throw new Error(`it asks for ${iterations} rounds of key derivation`);
}
