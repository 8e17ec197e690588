import type {SigningError} from './errors.ts';
import type {NamedKeyAlgorithm} from './keys.ts';

export interface CryptoStreamEvents {
  progress: ProgressEvent;
  complete: Event;
  error: ErrorEvent;
  abort: ErrorEvent;
}

type Handler<Type extends keyof CryptoStreamEvents> = (event: CryptoStreamEvents[Type]) => unknown;

/** It ends with exactly one of `complete`, `error` and `abort`. */
export interface CryptoStream<Result> extends EventTarget {
  readonly result: Result | null;
  readonly error: SigningError | null;
  /** Resolves when there is room for more. */
  processData(data: string | ArrayBuffer | ArrayBufferView): Promise<void>;
  complete(): Promise<Result>;
  abort(): Promise<void>;
  onprogress: Handler<'progress'> | null;
  oncomplete: Handler<'complete'> | null;
  onerror: Handler<'error'> | null;
  onabort: Handler<'abort'> | null;
  addEventListener<Type extends keyof CryptoStreamEvents>(
    type: Type,
    listener: Handler<Type>,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(...args: Parameters<EventTarget['addEventListener']>): void;
  removeEventListener<Type extends keyof CryptoStreamEvents>(
    type: Type,
    listener: Handler<Type>,
    options?: boolean | EventListenerOptions,
  ): void;
  removeEventListener(...args: Parameters<EventTarget['removeEventListener']>): void;
}

/** `crypto.stream`. Each method returns at once. */
export interface CryptoStreams {
  encrypt(algorithm: NamedKeyAlgorithm, key: CryptoKey): CryptoStream<ArrayBuffer>;
  decrypt(algorithm: NamedKeyAlgorithm, key: CryptoKey): CryptoStream<ArrayBuffer>;
  sign(algorithm: NamedKeyAlgorithm, key: CryptoKey): CryptoStream<ArrayBuffer>;
  verify(algorithm: NamedKeyAlgorithm, key: CryptoKey, signature: BufferSource): CryptoStream<boolean>;
  digest(algorithm: AlgorithmIdentifier): CryptoStream<ArrayBuffer>;
}
