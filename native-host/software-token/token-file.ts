/** The stored form of the software token. docs/storage.md describes it. */
import {join} from 'node:path';
import * as v from 'valibot';
import {KeyTerms} from '../../core/messages/host.ts';
import {cardsignHome} from '../home.ts';
import {readVersionedFile} from '../versioned-file.ts';

export const TOKEN_VERSION = 1;

const Base64 = v.pipe(v.string(), v.base64('Expected base64'));

function integerBetween(min: number, max: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
}

const Sealed = v.object({iv: Base64, ciphertext: Base64, tag: Base64});
export type Sealed = v.InferOutput<typeof Sealed>;

/** The bounds keep a damaged file from asking for more than a gigabyte. */
const Kdf = v.object({
  name: v.literal('scrypt'),
  salt: Base64,
  logN: integerBetween(14, 20),
  r: v.literal(8),
  p: integerBetween(1, 16),
});
export type Kdf = v.InferOutput<typeof Kdf>;

export const KeyType = v.picklist(['RSA', 'P-256', 'P-384', 'P-521', 'Ed25519']);
export type KeyType = v.InferOutput<typeof KeyType>;

// Loose objects: members that a later Cardsign adds survive a write by this one.
const StoredKey = v.looseObject({
  type: KeyType,
  label: v.string(),
  publicKey: Base64,
  certificates: v.array(Base64),
  privateKey: Sealed,
  enrolment: v.optional(KeyTerms),
});
export type StoredKey = v.InferOutput<typeof StoredKey>;

const StoredSecret = v.looseObject({name: v.string(), algorithm: v.string(), value: Sealed});
export type StoredSecret = v.InferOutput<typeof StoredSecret>;

const TokenFile = v.looseObject({
  version: v.literal(TOKEN_VERSION),
  id: v.pipe(v.string(), v.uuid()),
  kdf: Kdf,
  masterKey: Sealed,
  keys: v.array(StoredKey),
  secrets: v.optional(v.array(StoredSecret)),
  caCertificates: v.array(Base64),
});
export type TokenFile = v.InferOutput<typeof TokenFile>;

export function tokenPath(): string {
  return join(cardsignHome(), 'software-token.json');
}

export function readTokenFile(): Promise<TokenFile | undefined> {
  return readVersionedFile(tokenPath(), TOKEN_VERSION, TokenFile);
}
