/** How CMS names and writes each signature: RFC 3370, RFC 4056, RFC 5753 and RFC 5754. */
import type {SignatureAlgorithm} from '../algorithms/signature.ts';
import {toHex} from '../encoding/base64.ts';
import type {Bytes} from '../encoding/bytes.ts';
import {integer, NULL, oid, sequence, tagged} from '../encoding/der.ts';
import {CardsignError} from '../errors.ts';
import type {HashName, SignatureScheme} from '../messages/host.ts';

const RSA = '1.2.840.113549.1.1.1';
const MGF1 = '1.2.840.113549.1.1.8';
const RSA_PSS = '1.2.840.113549.1.1.10';

interface Hash {
  id: string;
  ecdsaId: string;
  length: number;
}

const HASHES: Partial<Record<HashName, Hash>> = {
  // For signText alone: no algorithm that a page can name has it.
  'SHA-1': {id: '1.3.14.3.2.26', ecdsaId: '1.2.840.10045.4.1', length: 20},
  'SHA-256': {id: '2.16.840.1.101.3.4.2.1', ecdsaId: '1.2.840.10045.4.3.2', length: 32},
  'SHA-384': {id: '2.16.840.1.101.3.4.2.2', ecdsaId: '1.2.840.10045.4.3.3', length: 48},
  'SHA-512': {id: '2.16.840.1.101.3.4.2.3', ecdsaId: '1.2.840.10045.4.3.4', length: 64},
};

interface Scheme {
  identify(hash: Hash): Bytes;
  /** From the form that cards and WebCrypto use. */
  convert?(signature: Bytes): Bytes;
}

const SCHEMES: Partial<Record<SignatureScheme, Scheme>> = {
  'RSASSA-PKCS1-v1_5': {identify: () => sequence(oid(RSA), NULL)},
  'RSA-PSS': {identify: (hash) => sequence(oid(RSA_PSS), pssParameters(hash))},
  ECDSA: {identify: ({ecdsaId}) => sequence(oid(ecdsaId)), convert: toEcdsaSigValue},
};

function pssParameters({id, length}: Hash): Bytes {
  const hash = sequence(oid(id), NULL);
  return sequence(tagged(0, hash), tagged(1, sequence(oid(MGF1), hash)), tagged(2, integer(length)));
}

function toEcdsaSigValue(signature: Bytes): Bytes {
  const halves = [signature.subarray(0, signature.length / 2), signature.subarray(signature.length / 2)];
  return sequence(...halves.map((half) => integer(BigInt(`0x${toHex(half)}`))));
}

export interface CmsAlgorithm {
  hash: HashName;
  digestAlgorithm: Bytes;
  /** The older way to write it, which RFC 5754 has verifiers accept too. */
  digestAlgorithmWithNull: Bytes;
  signatureAlgorithm: Bytes;
  toSignatureValue(signature: Bytes): Bytes;
}

export function suitsCms({scheme}: Pick<SignatureAlgorithm, 'scheme'>): boolean {
  return scheme in SCHEMES;
}

export function toCmsAlgorithm(algorithm: SignatureAlgorithm): CmsAlgorithm {
  const scheme = SCHEMES[algorithm.scheme];
  const hash = algorithm.hash && HASHES[algorithm.hash];
  if (!scheme || !hash || !algorithm.hash) throw unsuitedToCms(algorithm);
  return {
    hash: algorithm.hash,
    digestAlgorithm: sequence(oid(hash.id)),
    digestAlgorithmWithNull: sequence(oid(hash.id), NULL),
    signatureAlgorithm: scheme.identify(hash),
    toSignatureValue: (signature) => scheme.convert?.(signature) ?? signature,
  };
}

export function unsuitedToCms({jwa}: Pick<SignatureAlgorithm, 'jwa'>): CardsignError {
  return new CardsignError('unsupported-algorithm', `CMS and PAdES take RSA, RSA-PSS or ECDSA, not ${jwa}.`);
}
