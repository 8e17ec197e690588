/** The parameters of the operations with a token's keys, secrets and PIN. */
import * as v from 'valibot';
import {HashName, SignatureScheme, TokenSecret} from './inventory.ts';
import {Base64, Identifier} from './values.ts';

/** `data` is a digest made with `hash`. For Ed25519 it is the message, and `hash` is absent. */
export const SignInput = v.object({scheme: SignatureScheme, hash: v.optional(HashName), data: Base64});
export type SignInput = v.InferOutput<typeof SignInput>;

/** Null where it is typed on the reader's keypad. */
const Pin = v.nullable(v.pipe(v.string(), v.maxLength(256)));

/** Names a token and unlocks it for one request. */
export const TokenAccess = v.object({
  token: Identifier,
  pin: Pin,
  /** Without this, a token on its final try answers `pin-last-try` and is not sent the PIN. */
  confirmedLastTry: v.boolean(),
});
export type TokenAccess = v.InferOutput<typeof TokenAccess>;

export const KeyAccess = v.object({...TokenAccess.entries, publicKey: Base64});
export type KeyAccess = v.InferOutput<typeof KeyAccess>;

export const SignParams = v.object({
  ...KeyAccess.entries,
  inputs: v.pipe(v.array(SignInput), v.minLength(1), v.maxLength(500)),
});
export type SignParams = v.InferOutput<typeof SignParams>;

/** RSA-OAEP, with `hash` for both the label and MGF1. */
export const DecryptParams = v.object({
  ...KeyAccess.entries,
  hash: HashName,
  label: v.optional(Base64, ''),
  ciphertext: Base64,
});
export type DecryptParams = v.InferOutput<typeof DecryptParams>;

/** ECDH. `point` is the other party's public key, uncompressed. */
export const DeriveParams = v.object({...KeyAccess.entries, point: Base64});
export type DeriveParams = v.InferOutput<typeof DeriveParams>;

export const DeriveSecretsParams = v.object({
  ...TokenAccess.entries,
  origin: v.pipe(Identifier, v.regex(/^[!-~]+$/)),
  /** A name may end in `*`. */
  wanted: v.pipe(v.array(TokenSecret), v.minLength(1), v.maxLength(256)),
});
export type DeriveSecretsParams = v.InferOutput<typeof DeriveSecretsParams>;

export const DerivedSecret = v.object({name: v.string(), algorithm: v.string(), key: Base64, uid: v.string()});
export type DerivedSecret = v.InferOutput<typeof DerivedSecret>;

export const ChangePinParams = v.object({...TokenAccess.entries, newPin: Pin});
export type ChangePinParams = v.InferOutput<typeof ChangePinParams>;
