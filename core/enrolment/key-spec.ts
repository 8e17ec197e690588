/** The keys that a page asks for. */
import {normalizeAlgorithm} from '../algorithms/normalize.ts';
import {toSignatureAlgorithm, type SignatureAlgorithm} from '../algorithms/signature.ts';
import {CardsignError} from '../errors.ts';
import type {CurveName} from '../messages/host.ts';
import {KEY_USAGES, type KeyUsage} from './key-usage.ts';

const RSA_SIZES = [2048, 3072, 4096];

export type KeyType = {type: 'RSA'; bits: number} | {type: 'EC'; curve: CurveName};

export interface KeySpec {
  key: KeyType;
  keyUsage: KeyUsage[];
  /** What the key signs its request with. Absent for `rsa-ex`, which is proved by escrow or by a challenge. */
  proof?: SignatureAlgorithm;
  /** An `-ex` key: the only kind that goes into escrow. */
  mayEscrow: boolean;
}

const SIGNING: KeyUsage[] = ['digitalSignature', 'nonRepudiation'];
const USAGES_OF_TYPE: Record<KeyType['type'], KeyUsage[]> = {
  RSA: [...SIGNING, 'keyEncipherment', 'dataEncipherment'],
  EC: [...SIGNING, 'keyAgreement'],
};

export function rsaKey(size: unknown): KeyType {
  const bits = RSA_SIZES.find((known) => known === Number(size));
  if (bits) return {type: 'RSA', bits};
  const fault = Number(size) < 2048 ? 'is too weak' : 'is not supported';
  throw new CardsignError('unsupported-algorithm', `RSA with ${String(size)} bits ${fault}. Use 2048, 3072 or 4096.`);
}

/** Such as `RSA 2048` or `P-256`. */
export function nameKeyType(key: KeyType): string {
  return key.type === 'RSA' ? `RSA ${key.bits}` : key.curve;
}

/** The `algorithm` and `keyUsage` of `requestCertificate`. RSA has 2048 bits unless a `modulusLength` is given. */
export function readKeySpec(algorithm: unknown, keyUsage: unknown): KeySpec & {proof: SignatureAlgorithm} {
  const {modulusLength = 2048} = normalizeAlgorithm(algorithm);
  const proof = toSignatureAlgorithm(algorithm);
  const key = keyFor(proof, modulusLength);
  return {key, keyUsage: readUsages(keyUsage, key), proof, mayEscrow: false};
}

function keyFor({scheme, namedCurve}: SignatureAlgorithm, modulusLength: unknown): KeyType {
  if (scheme === 'Ed25519')
    throw new CardsignError('unsupported-algorithm', 'Enrolment makes RSA and EC keys, not Ed25519.');
  return scheme === 'ECDSA' ? {type: 'EC', curve: namedCurve as CurveName} : rsaKey(modulusLength);
}

function readUsages(input: unknown, {type}: KeyType): KeyUsage[] {
  // X.509 has renamed the bit, and RFC 5280 gives both names.
  const given = [input].flat().map((usage) => (usage === 'contentCommitment' ? 'nonRepudiation' : usage));
  const allowed: unknown[] = USAGES_OF_TYPE[type];
  if (given.length === 0 || !given.every((usage) => allowed.includes(usage))) {
    throw new CardsignError('invalid-argument', `keyUsage of an ${type} key is one or more of ${allowed.join(', ')}.`);
  }
  return KEY_USAGES.filter((usage) => given.includes(usage));
}
