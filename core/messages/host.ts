/** The messages between the background and the native host. docs/protocol.md describes them. */
import * as v from 'valibot';
import {isReason, type Reason} from '../errors.ts';
import {
  AnswerChallengesParams,
  BackUpKeysParams,
  EscrowedKey,
  EscrowKeysParams,
  GenerateKeysParams,
  KeysAccess,
  ProvePossessionParams,
  StoreCertificatesParams,
} from './host/enrolment.ts';
import {Inventory, PinStatus} from './host/inventory.ts';
import {
  ChangePinParams,
  DecryptParams,
  DerivedSecret,
  DeriveParams,
  DeriveSecretsParams,
  SignParams,
} from './host/key-use.ts';
import {Base64, Count, Identifier} from './host/values.ts';

export * from './host/enrolment.ts';
export * from './host/inventory.ts';
export * from './host/key-use.ts';

export const HOST_NAME = 'org.cardsign.host';
export const PROTOCOL_VERSION = 1;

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
