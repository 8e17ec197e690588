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
  /** The public half of a private key. The SPKI is in base64. */
  publicKey?: {spki: string; usages: Usage[]};
  /** DER in base64. */
  certificates: string[];
}

/** A page's ordinary CryptoKey by value. */
export interface PlainKey {
  format: 'raw' | 'spki' | 'pkcs8';
  data: Bytes;
  algorithm: unknown;
  extractable: boolean;
  usages: Usage[];
}

/** A named key's id, or an ordinary key. */
export type KeyRef = string | PlainKey;

export type KeyFormat = 'raw' | 'spki' | 'pkcs8' | 'jwk';

/** What a key that is about to be made shall be. */
export interface KeyTemplate {
  keyAlgorithm: unknown;
  extractable: boolean;
  usages: Usage[];
}

/** In `algorithm`, bytes are Uint8Arrays and ECDH's `public` is a KeyRef. */
export type SubtleOperation =
  | {method: 'sign' | 'encrypt' | 'decrypt'; key: KeyRef; algorithm: unknown; data: Bytes}
  | {method: 'verify'; key: KeyRef; algorithm: unknown; data: Bytes; signature: Bytes}
  | {method: 'deriveBits'; key: KeyRef; algorithm: unknown; length: number | null}
  | ({method: 'deriveKey'; key: KeyRef; algorithm: unknown} & KeyTemplate)
  | {method: 'wrapKey'; key: KeyRef; algorithm: unknown; format: KeyFormat; wrapped: KeyRef}
  | ({method: 'unwrapKey'; key: KeyRef; algorithm: unknown; format: KeyFormat; data: Bytes} & KeyTemplate)
  | {method: 'exportKey'; key: KeyRef; format: KeyFormat};

/** Bytes, a verdict, a JWK, or a key that was derived or unwrapped. */
export type SubtleResult = Bytes | boolean | {jwk: object} | {plain: PlainKey} | {named: KeyInfo};
export type Subtle = PageMethod<'subtle', SubtleOperation, SubtleResult>;

export type QueryKey = PageMethod<'queryKey', {criteria: unknown; prompt?: boolean}, KeyInfo[]>;
export type RemoveKey = PageMethod<'removeKey', {id: string}, undefined>;

export type KeyMaking =
  | {method: 'generateKey'}
  | {method: 'importKey'; format: KeyFormat; data: unknown}
  | {method: 'deriveKey'; key: KeyRef; algorithm: unknown};

export interface NewKey extends KeyTemplate {
  name: string;
  making: KeyMaking;
  temporary: boolean;
  attributes: [string, string][];
  readOnlyAttributes: [string, string][] | string[];
}
export type CreateKey = PageMethod<'createKey', NewKey, KeyInfo>;

export type AttributeAction =
  | {method: 'getItem' | 'removeItem'; id: string; name: string}
  | {method: 'setItem'; id: string; name: string; value: string}
  | {method: 'clear' | 'keys'; id: string};
export type KeyAttributes = PageMethod<'keyAttributes', AttributeAction, string | string[] | null | undefined>;
