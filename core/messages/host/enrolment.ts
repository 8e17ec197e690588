/** The parameters of the operations of enrolment. */
import * as v from 'valibot';
import {CurveName, HashName, KeyTerms} from './inventory.ts';
import {SignInput, TokenAccess} from './key-use.ts';
import {Base64, Count} from './values.ts';

/** How many keys, certificates or challenges one request of enrolment may name. */
export const MAX_ENROLMENT_ITEMS = 16;
const MAX_CA_CERTIFICATES = 32;

function several<Item extends v.GenericSchema>(item: Item): v.GenericSchema<v.InferOutput<Item>[]> {
  return v.pipe(v.array(item), v.minLength(1), v.maxLength(MAX_ENROLMENT_ITEMS));
}

const Label = v.pipe(v.string(), v.maxLength(255));
/** 32 KiB of DER. */
const SmallDer = v.pipe(Base64, v.maxLength(43_692));

export const NewKey = v.variant('type', [
  v.object({type: v.literal('RSA'), bits: Count, label: Label, ...KeyTerms.entries}),
  v.object({type: v.literal('EC'), curve: CurveName, label: Label, ...KeyTerms.entries}),
]);
export type NewKey = v.InferOutput<typeof NewKey>;

export const GenerateKeysParams = v.object({...TokenAccess.entries, keys: several(NewKey)});
export type GenerateKeysParams = v.InferOutput<typeof GenerateKeysParams>;

export const ProvePossessionParams = v.object({
  ...TokenAccess.entries,
  inputs: several(v.object({publicKey: Base64, ...SignInput.entries})),
});
export type ProvePossessionParams = v.InferOutput<typeof ProvePossessionParams>;

export const KeysAccess = v.object({...TokenAccess.entries, publicKeys: several(Base64)});
export type KeysAccess = v.InferOutput<typeof KeysAccess>;

export const StoreCertificatesParams = v.object({
  ...TokenAccess.entries,
  certificates: several(v.object({certificate: SmallDer, nickname: Label})),
  caCertificates: v.pipe(v.array(SmallDer), v.maxLength(MAX_CA_CERTIFICATES)),
});
export type StoreCertificatesParams = v.InferOutput<typeof StoreCertificatesParams>;

export const BackUpKeysParams = v.object({
  ...KeysAccess.entries,
  password: v.pipe(v.string(), v.minLength(1), v.maxLength(256)),
});
export type BackUpKeysParams = v.InferOutput<typeof BackUpKeysParams>;

/** `certificate` is the escrow authority's, and holds an RSA key. */
export const EscrowKeysParams = v.object({...KeysAccess.entries, certificate: SmallDer});
export type EscrowKeysParams = v.InferOutput<typeof EscrowKeysParams>;

/** `ciphertext` is PKCS#8 under AES-256-CBC. `wrappedKey` is that AES key under RSAES-PKCS1-v1_5. */
export const EscrowedKey = v.object({wrappedKey: Base64, iv: Base64, ciphertext: Base64});
export type EscrowedKey = v.InferOutput<typeof EscrowedKey>;

/** RFC 4210, 5.2.8.3: `ciphertext` is a Rand under RSAES-PKCS1-v1_5, and `witness` the hash of its integer. */
export const KeyChallenge = v.object({hash: HashName, witness: SmallDer, ciphertext: SmallDer});
export type KeyChallenge = v.InferOutput<typeof KeyChallenge>;

export const AnswerChallengesParams = v.object({...KeysAccess.entries, challenges: several(KeyChallenge)});
export type AnswerChallengesParams = v.InferOutput<typeof AnswerChallengesParams>;
