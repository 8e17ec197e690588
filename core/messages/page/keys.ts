/** Named keys on the wire. Types only, since the page script imports this file. */
import type {Bytes} from '../../encoding/bytes.ts';
import type {PageMethod} from '../channel.ts';

export type Usage = 'sign' | 'verify' | 'encrypt' | 'decrypt' | 'wrapKey' | 'unwrapKey' | 'deriveBits' | 'deriveKey';

export interface KeyAlgorithmInfo {
  /** A WebCrypto name or, until the key is bound to one, its family: `RSA`, `EC`, `AES` or `secret`. */
  name: string;
  hash?: string;
  namedCurve?: string;
  modulusLength?: number;
  publicExponent?: number[];
  /** Bits, for AES and HMAC. */
  length?: number;
}

/** All that a page learns of a key. It is JSON, and never says where the key is held (trust rule 6). */
export interface KeyInfo {
  /** For an asymmetric key, the RFC 7638 thumbprint. */
  id: string;
  name: string;
  type: 'private' | 'public' | 'secret';
  algorithm: KeyAlgorithmInfo;
  extractable: boolean;
  usages: Usage[];
  temporary: boolean;
  /** Of an asymmetric key. The SPKI is in base64. */
  publicKey?: {spki: string; usages: Usage[]};
  /** DER in base64. */
  certificates: string[];
}

/** Two names may hold the same key pair, and so have the same id. */
export interface KeyRef {
  id: string;
  name?: string;
}

export type KeyFormat = 'raw' | 'spki' | 'pkcs8' | 'jwk';

/** In `algorithm`, bytes are Uint8Arrays and ECDH's `public` is an SPKI. Keys are wrapped, unwrapped and derived as bytes. */
export type SubtleOperation = {key: KeyRef} & (
  | {method: 'sign' | 'encrypt' | 'decrypt' | 'wrapKey' | 'unwrapKey'; algorithm: unknown; data: Bytes}
  | {method: 'verify'; algorithm: unknown; data: Bytes; signature: Bytes}
  | {method: 'deriveBits'; algorithm: unknown; length: number | null}
  | {method: 'deriveKey'; algorithm: unknown; keyAlgorithm: unknown}
  | {method: 'exportKey'; format: KeyFormat}
);

/** Bytes, a verdict or a JWK. */
export type SubtleResult = Bytes | boolean | JsonWebKey;
export type Subtle = PageMethod<'subtle', SubtleOperation, SubtleResult>;

export type QueryKey = PageMethod<'queryKey', {criteria: unknown; prompt?: boolean}, KeyInfo[]>;
export type RemoveKey = PageMethod<'removeKey', KeyRef, void>;

export type KeyMaking =
  | {method: 'generateKey'}
  | {method: 'importKey'; format: KeyFormat; data: Bytes | Record<string, unknown>}
  | {method: 'deriveKey'; key: KeyRef; algorithm: unknown};

export interface Attribute {
  name: string;
  value: string;
  readOnly: boolean;
}

export interface NewKey {
  name: string;
  making: KeyMaking;
  algorithm: unknown;
  extractable: boolean;
  usages: Usage[];
  temporary: boolean;
  attributes: Attribute[];
}
export type CreateKey = PageMethod<'createKey', NewKey, KeyInfo>;

export type AttributeAction = {key: KeyRef} & (
  | {method: 'getItem' | 'removeItem'; name: string}
  | {method: 'setItem'; name: string; value: string}
  | {method: 'clear' | 'keys'}
);
export type KeyAttributes = PageMethod<'keyAttributes', AttributeAction, string | string[] | null | undefined>;
