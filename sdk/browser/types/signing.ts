import type {NamedKeyClone} from './keys.ts';

export type JwaName = `${'RS' | 'PS' | 'ES' | 'HS'}${256 | 384 | 512}` | 'Ed25519' | 'EdDSA';

export interface AlgorithmParameters {
  hash?: string | {name: string};
  namedCurve?: string;
  saltLength?: number;
  /** Bits, for AES and HMAC. */
  length?: number;
  modulusLength?: number;
  publicExponent?: Uint8Array;
}

/** A JWA name, a WebCrypto dictionary or its nested form. Names match in any case, so any string compiles. */
export type SigningAlgorithm =
  JwaName | (string & {}) | ({name: string; params?: AlgorithmParameters} & AlgorithmParameters);

/** A string is signed as UTF-8. */
export type Data = string | ArrayBuffer | ArrayBufferView | Blob;

/** A distinguished name, as a string or in DER. */
export type CaName = string | ArrayBuffer | ArrayBufferView;

/** What chooses the key and bounds the request, whatever is signed. */
export interface RequestOptions {
  /** There is no default. Of a list, the first that the chosen key can do is used. */
  algorithm: SigningAlgorithm | readonly SigningAlgorithm[];
  /** Helps the person choose, and proves nothing. */
  issuers?: readonly CaName[];
  /** A key, a clone of one, or its id. */
  key?: NamedKeyClone | string;
  /** Shown as the site's unverified words, and not signed. */
  summary?: string;
  signal?: AbortSignal;
  /** Milliseconds. None by default: people need time to read. */
  timeout?: number;
}

export interface DataOptions {
  /** Required, unless the data is a Blob with a type or the format is `pades`. */
  mediaType?: string;
  /** Shown as the site's unverified name for the data, and not signed. */
  name?: string;
}

export interface JwsOptions {
  nonce?: string;
  /** Leaves the payload out of the result. False by default. */
  detached?: boolean;
  serialization?: 'compact' | 'json';
}

export interface CmsOptions {
  /** Leaves the data out of the result. True by default. */
  detached?: boolean;
}

export interface PadesOptions {
  /** The full name of a signature field. */
  field?: string;
  reason?: string;
  location?: string;
  /** A visible stamp. Pages count from 1, and the rectangle is in points. */
  appearance?: {page: number; rect: readonly [x: number, y: number, width: number, height: number]};
}

export interface SignOptions extends RequestOptions, DataOptions, JwsOptions {}

export type DocumentOptions = ({format: 'cms'} & CmsOptions) | ({format: 'pades'} & PadesOptions);

export type BatchFormat = 'jws' | 'cms' | 'pades';

/** An item without a `format` has that of the batch. */
export interface BatchItem extends DataOptions, JwsOptions, PadesOptions {
  data: Data;
  format?: BatchFormat;
  summary?: string;
}

export interface BatchOptions extends RequestOptions, JwsOptions, PadesOptions {
  format?: BatchFormat;
  mediaType?: string;
}

export interface LoginOptions {
  issuers?: readonly CaName[];
  signal?: AbortSignal;
}

/** Web eID's format. Send it to the server as it is. */
export interface LoginToken {
  unverifiedCertificate: string;
  algorithm: string;
  signature: string;
  format: 'web-eid:1.0';
  appVersion: string;
}

export interface SigningStatus {
  /** The extension's. */
  version: string;
  host: 'ready' | 'missing' | 'outdated';
}
