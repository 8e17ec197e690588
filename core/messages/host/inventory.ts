/** What the host tells of tokens and their keys. */
import * as v from 'valibot';
import {Base64, Count, Identifier} from './values.ts';

export const HashName = v.picklist(['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512']);
export type HashName = v.InferOutput<typeof HashName>;

export const SignatureScheme = v.picklist(['RSASSA-PKCS1-v1_5', 'RSA-PSS', 'ECDSA', 'Ed25519']);
export type SignatureScheme = v.InferOutput<typeof SignatureScheme>;

export const EncryptionScheme = v.picklist(['RSA-OAEP', 'ECDH']);
export type EncryptionScheme = v.InferOutput<typeof EncryptionScheme>;

/** What a token tells of its PIN. `triesLeft` is present only where the token gives a number. */
export const PinStatus = v.object({
  tries: v.picklist(['unknown', 'low', 'final', 'locked']),
  triesLeft: v.optional(Count),
  minLength: Count,
  maxLength: Count,
  /** The PIN is typed on the reader, and requests carry `pin: null`. */
  keypad: v.boolean(),
});
export type PinStatus = v.InferOutput<typeof PinStatus>;

/** The PIV slot of a key (9A, 9C, 9D, 9E), where the middleware reveals it. */
export const KeyRole = v.picklist(['authentication', 'signature', 'key-management', 'card-authentication']);
export type KeyRole = v.InferOutput<typeof KeyRole>;

export const CurveName = v.picklist(['P-256', 'P-384', 'P-521']);
export type CurveName = v.InferOutput<typeof CurveName>;

/** What enrolment fixes about a key when it makes it. */
export const KeyTerms = v.object({usage: v.picklist(['sign', 'encrypt', 'both']), exportable: v.boolean()});
export type KeyTerms = v.InferOutput<typeof KeyTerms>;

/** The keys that a token can make. */
export const Writability = v.object({
  rsaBits: v.optional(v.object({min: Count, max: Count})),
  curves: v.array(CurveName),
  /** Whether they can be exportable. */
  exports: v.boolean(),
});
export type Writability = v.InferOutput<typeof Writability>;

export const TokenKey = v.object({
  /** DER SubjectPublicKeyInfo. It is also what names the key in a request. */
  publicKey: Base64,
  label: v.string(),
  role: v.optional(KeyRole),
  /** DER. A key may have several certificates, or none. */
  certificates: v.array(Base64),
  /** Empty for a key that cannot sign. */
  schemes: v.array(SignatureScheme),
  /** What `decrypt` and `derive` can do with the key. A host that lacks those methods leaves it out. */
  encryption: v.optional(v.array(EncryptionScheme)),
  /** Present if enrolment made the key. Until it has a certificate it is pending, and has no schemes of either kind. */
  enrolment: v.optional(KeyTerms),
});
export type TokenKey = v.InferOutput<typeof TokenKey>;

/** A master secret. `algorithms` are those that a site's key from it can have, the preferred first. */
export const TokenSecret = v.object({name: v.string(), algorithms: v.array(v.string())});
export type TokenSecret = v.InferOutput<typeof TokenSecret>;

export const Token = v.object({
  /** Opaque. The same card has the same id after reinsertion; another card has another. */
  id: Identifier,
  kind: v.picklist(['card', 'software']),
  label: v.string(),
  reader: v.optional(v.string()),
  pin: PinStatus,
  keys: v.array(TokenKey),
  secrets: v.optional(v.array(TokenSecret)),
  /** The token can use secret keys, and shows the private ones only after the PIN. */
  mayHideSecrets: v.optional(v.boolean()),
  /** Absent on a read-only token. */
  writable: v.optional(Writability),
  /** DER certificates on the token that belong to none of its keys. */
  caCertificates: v.array(Base64),
});
export type Token = v.InferOutput<typeof Token>;

/** A source of tokens that does not work. Shown to the person, never to a page. */
export const ProviderProblem = v.object({
  provider: v.string(),
  kind: v.picklist(['unloadable', 'wrong-architecture', 'crashed', 'unresponsive', 'failed']),
  detail: v.string(),
});
export type ProviderProblem = v.InferOutput<typeof ProviderProblem>;

export const Inventory = v.object({
  tokens: v.array(Token),
  /** The software token while it does not exist. `generateKeys` creates it, under the PIN of that request. */
  blankToken: v.optional(Token),
  /** DER CA certificates from the host's configuration. */
  caCertificates: v.array(Base64),
  problems: v.array(ProviderProblem),
  /** False while some provider has yet to give its first answer. */
  complete: v.boolean(),
});
export type Inventory = v.InferOutput<typeof Inventory>;
