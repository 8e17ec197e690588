/** Only the mechanisms that take a digest are used: those that hash on the token are missing from many modules. */
import type {KeyObject} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';
import {EncryptionScheme, SignatureScheme, type HashName, type SignInput} from '../../core/messages/host.ts';
import {toDigestInfo} from '../tokens/digest-info.ts';
import {encodePss} from '../tokens/pss.ts';
import {CKG, CKM} from './binding/constants.ts';
import {CK_RSA_PKCS_PSS_PARAMS, encode, type Ulong} from './binding/types.ts';

export interface Operation {
  mechanism: number;
  parameter?: Buffer;
  data: Buffer;
}

interface Hash {
  size: number;
  mechanism: number;
  mgf: number;
}

interface Scheme {
  keyType: string;
  mechanism: number;
  /** Absent where the message itself is signed. */
  wrapDigest?: (digest: Buffer, hash: HashName) => Omit<Operation, 'mechanism'>;
}

export const HASHES: Record<HashName, Hash> = {
  'SHA-1': {size: 20, mechanism: CKM.SHA_1, mgf: CKG.MGF1_SHA1},
  'SHA-256': {size: 32, mechanism: CKM.SHA256, mgf: CKG.MGF1_SHA256},
  'SHA-384': {size: 48, mechanism: CKM.SHA384, mgf: CKG.MGF1_SHA384},
  'SHA-512': {size: 64, mechanism: CKM.SHA512, mgf: CKG.MGF1_SHA512},
};

const SCHEMES: Record<SignatureScheme, Scheme> = {
  'RSASSA-PKCS1-v1_5': {
    keyType: 'rsa',
    mechanism: CKM.RSA_PKCS,
    wrapDigest: (digest, hash) => ({data: toDigestInfo(hash, digest)}),
  },
  'RSA-PSS': {
    keyType: 'rsa',
    mechanism: CKM.RSA_PKCS_PSS,
    wrapDigest: (data, hash) => {
      const {mechanism, mgf, size} = HASHES[hash];
      return {data, parameter: encode(CK_RSA_PKCS_PSS_PARAMS, {hash: mechanism, mgf, saltLength: size})};
    },
  },
  ECDSA: {keyType: 'ec', mechanism: CKM.ECDSA, wrapDigest: (data) => ({data})},
  Ed25519: {keyType: 'ed25519', mechanism: CKM.EDDSA},
};

/** Any one of a scheme's mechanisms will do. */
const ENCRYPTION: Record<EncryptionScheme, {keyType: string; mechanisms: number[]}> = {
  'RSA-OAEP': {keyType: 'rsa', mechanisms: [CKM.RSA_X_509, CKM.RSA_PKCS_OAEP]},
  ECDH: {keyType: 'ec', mechanisms: [CKM.ECDH1_DERIVE]},
};

export function encryptionSchemesOf(key: KeyObject, offered: Ulong[]): EncryptionScheme[] {
  return EncryptionScheme.options.filter((name) => {
    const {keyType, mechanisms} = ENCRYPTION[name];
    return keyType === key.asymmetricKeyType && mechanisms.some((mechanism) => offered.includes(mechanism));
  });
}

/** The modulus length of a key that can do PSS only as raw RSA, over padding made here. */
export function rawRsaBitsOf(key: KeyObject, mechanisms: Ulong[]): number | undefined {
  const needed = mechanisms.includes(CKM.RSA_X_509) && !mechanisms.includes(CKM.RSA_PKCS_PSS);
  return needed && key.asymmetricKeyType === 'rsa' ? key.asymmetricKeyDetails?.modulusLength : undefined;
}

export function schemesOf(key: KeyObject, mechanisms: Ulong[]): SignatureScheme[] {
  const usable = rawRsaBitsOf(key, mechanisms) ? [...mechanisms, CKM.RSA_PKCS_PSS] : mechanisms;
  return SignatureScheme.options.filter(
    (name) => SCHEMES[name].keyType === key.asymmetricKeyType && usable.includes(SCHEMES[name].mechanism),
  );
}

export function toOperation(input: SignInput, available: SignatureScheme[], rawRsaBits?: number): Operation {
  if (!available.includes(input.scheme)) {
    throw new CardsignError('unsupported-algorithm', `The key cannot sign with ${input.scheme}.`);
  }
  const {mechanism, wrapDigest} = SCHEMES[input.scheme];
  const data = Buffer.from(input.data, 'base64');
  if (!wrapDigest) {
    if (input.hash) throw new CardsignError('invalid-argument', `${input.scheme} takes a message and no hash.`);
    return {mechanism, data};
  }
  if (!input.hash || data.length !== HASHES[input.hash].size) {
    throw new CardsignError('invalid-argument', `${input.scheme} takes a hash and a digest of that hash's length.`);
  }
  if (input.scheme === 'RSA-PSS' && rawRsaBits) {
    return {mechanism: CKM.RSA_X_509, data: encodePss(rawRsaBits, input.hash, data)};
  }
  return {mechanism, ...wrapDigest(data, input.hash)};
}
