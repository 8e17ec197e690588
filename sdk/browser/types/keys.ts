import type {AlgorithmParameters, CaName, SigningAlgorithm} from './signing.ts';

/** Any algorithm that a named key can have or be used with. */
export type NamedKeyAlgorithm =
  | SigningAlgorithm
  | RsaOaepParams
  | AesCbcParams
  | AesCtrParams
  | AesGcmParams
  | EcdhKeyDeriveParams
  | HkdfParams
  | Pbkdf2Params;

/** Strings that an origin keeps with a key. */
export interface KeyAttributes {
  getItem(name: string): Promise<string | null>;
  setItem(name: string, value: string): Promise<void>;
  removeItem(name: string): Promise<void>;
  /** Read-only attributes stay. */
  clear(): Promise<void>;
  keys(): Promise<string[]>;
}

export interface NamedKey extends CryptoKey {
  /** For an asymmetric key, the RFC 7638 thumbprint. */
  readonly id: string;
  readonly name: string;
  readonly temporary: boolean;
  readonly algorithm: Readonly<{name: string; hash?: {name: string}} & Omit<AlgorithmParameters, 'hash'>>;
  readonly publicKey?: CryptoKey;
  /** In DER. A key may have several, or none. */
  readonly certificates: readonly ArrayBuffer[];
  readonly attributes: KeyAttributes;
}

/** What IndexedDB or `postMessage` makes of a key. It names the same key. */
export type NamedKeyClone = Omit<NamedKey, 'attributes'>;

/** All must hold; within a list, any. */
export interface Criteria {
  /** `RSA`, `EC`, `AES`, or one algorithm. */
  algorithm?: SigningAlgorithm;
  /** Such as `OAEP`, `PSS` or `GCM`. */
  mode?: string;
  operation?: KeyUsage;
  extractable?: boolean;
  temporary?: boolean;
  /** A final `*` matches any ending, here and in `name`. */
  id?: string | readonly string[];
  name?: string;
  certificate?: {issuer: readonly CaName[]};
}

export interface QueryOptions {
  /** Forces or forbids the chooser. */
  prompt?: boolean;
  signal?: AbortSignal;
}

export interface NewKeyOptions {
  /** The key ends with the tab. */
  temporary?: boolean;
  attributes?: Record<string, string>;
  /** Attributes of their own, or names in `attributes`. */
  readOnlyAttributes?: Record<string, string> | readonly string[];
}

type NewKey = [
  algorithm: NamedKeyAlgorithm,
  extractable: boolean,
  usages: readonly KeyUsage[],
  options?: NewKeyOptions,
];

/** `crypto.keys` */
export interface KeyStore {
  list(): Promise<NamedKey[]>;
  get(key: NamedKeyClone | string): Promise<NamedKey | null>;
  has(name: string): Promise<boolean>;
  /** Deletes a site's key, or gives up a grant. */
  removeKey(key: NamedKeyClone | string): Promise<void>;
  /** The secret key, or the private key with its `publicKey`. */
  generateKey(name: string, ...key: NewKey): Promise<NamedKey>;
  importKey(name: string, format: 'jwk', keyData: JsonWebKey, ...key: NewKey): Promise<NamedKey>;
  importKey(name: string, format: 'raw' | 'spki' | 'pkcs8', keyData: BufferSource, ...key: NewKey): Promise<NamedKey>;
  deriveKey(name: string, derivation: NamedKeyAlgorithm, baseKey: CryptoKey, ...key: NewKey): Promise<NamedKey>;
  /** Lets a worker that has imported `cardsign/worker` use the origin's keys. */
  share(worker: Worker): Promise<void>;
}
