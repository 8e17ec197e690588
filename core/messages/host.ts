/** The messages between the background and the native host. docs/protocol.md describes them. */
import * as v from 'valibot';
import {isReason, type Reason} from '../errors.ts';

export const HOST_NAME = 'org.cardsign.host';
export const PROTOCOL_VERSION = 1;

const Base64 = v.pipe(v.string(), v.regex(/^[A-Za-z0-9+/]*={0,2}$/, 'Expected base64'));
const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const Identifier = v.pipe(v.string(), v.maxLength(512));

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

/** How many keys, certificates or challenges one request of enrolment may name. */
export const MAX_ENROLMENT_ITEMS = 16;
export const MAX_CA_CERTIFICATES = 32;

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

const Nothing = v.object({});

/** The methods that a token's provider carries out. The parameters of each include a TokenAccess. */
export const TOKEN_OPERATIONS = {
  /** Checks the PIN, then sends each signature as it is made. ECDSA signatures are R‖S. */
  sign: {params: SignParams, update: v.object({index: Count, signature: Base64}), result: Nothing},
  /** Checks the PIN, then decrypts. `plaintext` is null whatever is wrong with the ciphertext. */
  decrypt: {params: DecryptParams, update: v.never(), result: v.object({plaintext: v.nullable(Base64)})},
  /** Checks the point and the PIN, then gives the shared secret: the x-coordinate. */
  derive: {params: DeriveParams, update: v.never(), result: v.object({secret: Base64})},
  /** Checks the PIN, then gives the origin's own key from each wanted secret that the token holds. */
  deriveSecrets: {params: DeriveSecretsParams, update: v.never(), result: v.object({secrets: v.array(DerivedSecret)})},
  /** Checks the PIN, then replaces it. */
  changePin: {params: ChangePinParams, update: v.never(), result: Nothing},
  /** Makes and stores all of the keys, or none. `createdToken` is the id that the blank token has from now on. */
  generateKeys: {
    params: GenerateKeysParams,
    update: v.object({generated: Count}),
    result: v.object({publicKeys: v.array(Base64), createdToken: v.optional(Identifier)}),
  },
  /** Signs as `sign` does, with pending keys only, whatever their usage. */
  provePossession: {params: ProvePossessionParams, update: v.never(), result: v.object({signatures: v.array(Base64)})},
  /** Puts each certificate beside the key that it certifies. `stored` counts those that were not there yet. */
  storeCertificates: {params: StoreCertificatesParams, update: v.never(), result: v.object({stored: Count})},
  /** Refuses, and deletes nothing, if one of the keys is not pending. A key that is gone already is no error. */
  deletePendingKeys: {params: KeysAccess, update: v.never(), result: Nothing},
  /** One PKCS#12 file of exportable keys, with their certificates and those of their CAs. */
  backUpKeys: {params: BackUpKeysParams, update: v.never(), result: v.object({pkcs12: Base64})},
  /** For pending, exportable keys whose usage is `encrypt`. */
  escrowKeys: {params: EscrowKeysParams, update: v.never(), result: v.object({keys: v.array(EscrowedKey)})},
  /** Tries the pending keys on each challenge. Gives the content octets of every integer, or null for any fault. */
  answerChallenges: {
    params: AnswerChallengesParams,
    update: v.never(),
    result: v.object({answers: v.nullable(v.array(Base64))}),
  },
} as const;
export type TokenOperation = keyof typeof TOKEN_OPERATIONS;

/** A request is answered by any number of updates, then by one result or one error. */
export const HOST_METHODS = {
  hello: {params: Nothing, update: v.never(), result: v.object({protocol: Count, version: v.string()})},
  /** Sends the inventory as it first fills and whenever it changes, until canceled. */
  watch: {params: Nothing, update: Inventory, result: Nothing},
  ...TOKEN_OPERATIONS,
  /** Ends a request early; that request then fails with `aborted`. */
  cancel: {params: v.object({request: Count}), update: v.never(), result: Nothing},
} as const;

export type HostMethod = keyof typeof HOST_METHODS;
export type HostParams<M extends HostMethod> = v.InferOutput<(typeof HOST_METHODS)[M]['params']>;
export type HostUpdate<M extends HostMethod> = v.InferOutput<(typeof HOST_METHODS)[M]['update']>;
export type HostResult<M extends HostMethod> = v.InferOutput<(typeof HOST_METHODS)[M]['result']>;

export const HostRequest = v.object({protocol: Count, id: Count, method: v.string(), params: v.unknown()});
export type HostRequest = v.InferOutput<typeof HostRequest>;

export const HostFailure = v.object({
  /** A newer host may know reasons that this side does not. */
  reason: v.fallback(v.custom<Reason>(isReason), 'host-failed'),
  message: v.string(),
  /** The PIN's state after a PIN failure. */
  pin: v.optional(PinStatus),
});
export type HostFailure = v.InferOutput<typeof HostFailure>;

export const HostReply = v.variant('type', [
  v.object({type: v.literal('update'), id: Count, update: v.unknown()}),
  v.object({type: v.literal('result'), id: Count, result: v.unknown()}),
  v.object({type: v.literal('error'), id: Count, error: HostFailure}),
]);
export type HostReply = v.InferOutput<typeof HostReply>;
