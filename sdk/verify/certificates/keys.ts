import {createHash, createPublicKey, type KeyObject} from 'node:crypto';
import {AsnConvert} from '@peculiar/asn1-schema';
import {SubjectPublicKeyInfo} from '@peculiar/asn1-x509';
import type {Certificate} from '../../../core/certificates/certificate.ts';
import {MIN_RSA_BITS} from '../../../core/limits.ts';
import {VerificationError, type Fault} from '../errors.ts';
import {quoteSubject} from './read.ts';

const DSA = '1.2.840.10040.4.1';
const CURVES = /^(?:prime256v1|secp384r1|secp521r1|brainpoolP(?:256|384|512)r1)$/;
/** NIST allowed new signatures by 1024-bit DSA until then. */
const LEGACY_DSA_END = Date.UTC(2014, 0);

/** A key, or why it may not be relied on. */
type Key = {object: KeyObject; fault?: undefined} | {object?: undefined; fault: Fault};

const keys = new WeakMap<Certificate, Key>();
const keyIds = new WeakMap<Certificate, string>();

/** Throws unless the key is of a known kind and strong enough. */
export function publicKeyOf(certificate: Certificate): KeyObject {
  const {object, fault} = keyOf(certificate);
  if (fault) throw new VerificationError(fault.code, fault.message);
  return object;
}

export function keyFault(certificate: Certificate): Fault | undefined {
  return keyOf(certificate).fault;
}

/** The digest of `spki`, which unlike a key identifier nobody can choose. */
export function keyIdOf(certificate: Certificate): string {
  const id = keyIds.get(certificate) ?? createHash('sha256').update(certificate.spki).digest('base64');
  keyIds.set(certificate, id);
  return id;
}

function keyOf(certificate: Certificate): Key {
  const key = keys.get(certificate) ?? importKey(certificate);
  keys.set(certificate, key);
  return key;
}

function importKey(certificate: Certificate): Key {
  const whose = `The key of ${quoteSubject(certificate)}`;
  try {
    const object = createPublicKey({key: Buffer.from(certificate.spki), format: 'der', type: 'spki'});
    const weakness = weaknessOf(object, certificate);
    return weakness ? {fault: {code: 'weak-algorithm', message: `${whose} is refused: it ${weakness}.`}} : {object};
  } catch {
    return {fault: {code: 'unsupported-algorithm', message: `${whose} is damaged or of an unknown kind.`}};
  }
}

function weaknessOf(key: KeyObject, {notBefore}: Certificate): string | undefined {
  const {modulusLength, publicExponent, namedCurve = 'that it defines itself'} = key.asymmetricKeyDetails ?? {};
  if (key.asymmetricKeyType === 'ec') return CURVES.test(namedCurve) ? undefined : `is on the curve ${namedCurve}`;
  if (publicExponent !== undefined && publicExponent < 3n) return `has the exponent ${publicExponent.toString()}`;
  if (modulusLength === undefined || modulusLength >= MIN_RSA_BITS) return undefined;
  if (isLegacyDsa(key) && notBefore < LEGACY_DSA_END) return undefined;
  return `has ${modulusLength} bits, and ${MIN_RSA_BITS} are needed`;
}

/** Such a key was made for SHA-1. */
export function isLegacyDsa(key: KeyObject): boolean {
  return key.asymmetricKeyType === 'dsa' && key.asymmetricKeyDetails?.modulusLength === 1024;
}

const inheritsParameters = new WeakMap<Certificate, boolean>();

/** A DSA key without parameters has those of its issuer (RFC 3279, 2.3.2). Gives a copy whose `spki` is complete. */
export function withInheritedParameters<T extends Certificate>(certificate: T, issuer: Certificate): T {
  if (inheritsParameters.get(certificate) === false) return certificate;
  const own = AsnConvert.parse(certificate.spki, SubjectPublicKeyInfo);
  const inherits = own.algorithm.algorithm === DSA && !own.algorithm.parameters;
  inheritsParameters.set(certificate, inherits);
  if (!inherits) return certificate;
  const {algorithm} = AsnConvert.parse(issuer.spki, SubjectPublicKeyInfo);
  if (algorithm.algorithm === DSA) own.algorithm = algorithm;
  return {...certificate, spki: new Uint8Array(AsnConvert.serialize(own))};
}
