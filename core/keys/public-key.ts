import {RSAPublicKey} from '@peculiar/asn1-rsa';
import {AsnConvert} from '@peculiar/asn1-schema';
import {SubjectPublicKeyInfo} from '@peculiar/asn1-x509';
import type {SignatureAlgorithm} from '../algorithms/signature.ts';
import {toBase64Url, toHex} from '../encoding/base64.ts';
import {utf8, type Bytes} from '../encoding/bytes.ts';
import {sha256} from '../encoding/digest.ts';
import {CardsignError, messageOf} from '../errors.ts';
import {MIN_RSA_BITS} from '../limits.ts';

/** Each `jwk` has just the members that RFC 7638 hashes, in its order. */
export type PublicKey =
  | {type: 'RSA'; modulusLength: number; jwk: JsonWebKey}
  | {type: 'EC'; namedCurve: string; jwk: JsonWebKey}
  | {type: 'Ed25519'; jwk: JsonWebKey}
  | {type: 'unsupported'; oid: string; jwk?: undefined};

/** By the DER of the curve's OID. */
const CURVES: Record<string, {namedCurve: string; size: number}> = {
  '06082a8648ce3d030107': {namedCurve: 'P-256', size: 32},
  '06052b81040022': {namedCurve: 'P-384', size: 48},
  '06052b81040023': {namedCurve: 'P-521', size: 66},
};

const READERS: Record<string, (key: Bytes, parameters: Bytes) => PublicKey | undefined> = {
  '1.2.840.113549.1.1.1': readRsa,
  '1.2.840.10045.2.1': readEc,
  '1.3.101.112': (key) => ({type: 'Ed25519', jwk: {crv: 'Ed25519', kty: 'OKP', x: toBase64Url(key)}}),
};

export function parsePublicKey(spki: Bytes): PublicKey {
  try {
    const {algorithm, subjectPublicKey} = AsnConvert.parse(spki, SubjectPublicKeyInfo);
    const parameters = new Uint8Array(algorithm.parameters ?? new ArrayBuffer(0));
    const key = READERS[algorithm.algorithm]?.(new Uint8Array(subjectPublicKey), parameters);
    return key ?? {type: 'unsupported', oid: algorithm.algorithm};
  } catch (cause) {
    throw new CardsignError('invalid-data', `This is not a public key: ${messageOf(cause)}`, {cause});
  }
}

function readRsa(key: Bytes): PublicKey {
  const {modulus, publicExponent} = AsnConvert.parse(key, RSAPublicKey);
  const n = withoutLeadingZeros(modulus);
  const modulusLength = (n.length - 1) * 8 + (32 - Math.clz32(n[0] ?? 0));
  return {
    type: 'RSA',
    modulusLength,
    jwk: {e: toBase64Url(withoutLeadingZeros(publicExponent)), kty: 'RSA', n: toBase64Url(n)},
  };
}

function withoutLeadingZeros(integer: ArrayBuffer): Bytes {
  const bytes = new Uint8Array(integer);
  return bytes.subarray(bytes.findIndex((byte) => byte !== 0));
}

function readEc(point: Bytes, parameters: Bytes): PublicKey | undefined {
  const curve = CURVES[toHex(parameters)];
  const isUncompressed = curve && point[0] === 4 && point.length === 1 + 2 * curve.size;
  if (!isUncompressed) return undefined;
  const {namedCurve, size} = curve;
  const [x, y] = [point.subarray(1, 1 + size), point.subarray(1 + size)].map(toBase64Url);
  return {type: 'EC', namedCurve, jwk: {crv: namedCurve, kty: 'EC', x, y}};
}

/** The key's id: its RFC 7638 thumbprint. A key that has no JWK form, and so never signs, is hashed as it is. */
export async function thumbprint(spki: Bytes): Promise<string> {
  const {jwk} = parsePublicKey(spki);
  return toBase64Url(await sha256(jwk ? utf8(JSON.stringify(jwk)) : spki));
}

/** Whether a key's id has the form of a key pair's. */
export function isThumbprint(id: string): boolean {
  return /^[\w-]{43}$/.test(id);
}

/** Whether the key is of a known kind, and long enough. */
export function isUsable(key: PublicKey): boolean {
  return key.type === 'RSA' ? key.modulusLength >= MIN_RSA_BITS : key.type !== 'unsupported';
}

/** Whether the key is of the type, and on the curve, that the algorithm takes. */
export function fitsAlgorithm(key: PublicKey, {scheme, namedCurve}: SignatureAlgorithm): boolean {
  const type = {'RSASSA-PKCS1-v1_5': 'RSA', 'RSA-PSS': 'RSA', ECDSA: 'EC', Ed25519: 'Ed25519'}[scheme];
  return key.type === type && (key.type !== 'EC' || key.namedCurve === namedCurve);
}

export type Verifier = (message: Bytes, signature: Bytes) => Promise<boolean>;

/** Imports the key once, for many signatures. ECDSA signatures are R‖S, and a PSS salt is as long as the hash. */
export async function verifierFor(spki: Bytes, algorithm: SignatureAlgorithm): Promise<Verifier> {
  const key = parsePublicKey(spki);
  if (!key.jwk || !fitsAlgorithm(key, algorithm)) return () => Promise.resolve(false);
  const {scheme: name, hash, namedCurve} = algorithm;
  const saltLength = hash && {'SHA-1': 20, 'SHA-256': 32, 'SHA-384': 48, 'SHA-512': 64}[hash];
  const parameters = {name, hash, namedCurve, saltLength};
  const cryptoKey = await crypto.subtle.importKey('jwk', key.jwk, parameters, false, ['verify']);
  // RFC 8017, 8.1.2. Not every WebCrypto refuses a PSS signature that lacks its leading zeros.
  const hasRightLength = ({length}: Bytes): boolean =>
    key.type !== 'RSA' || length === Math.ceil(key.modulusLength / 8);
  return async (message, signature) =>
    hasRightLength(signature) && crypto.subtle.verify(parameters, cryptoKey, signature, message);
}

export async function verifySignature(
  spki: Bytes,
  algorithm: SignatureAlgorithm,
  message: Bytes,
  signature: Bytes,
): Promise<boolean> {
  return (await verifierFor(spki, algorithm))(message, signature);
}
