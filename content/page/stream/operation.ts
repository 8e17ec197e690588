import {CardsignError} from '../../../core/errors.ts';
import {toPageError} from '../errors.ts';
import {Input} from './input.ts';
import type {Sink, StreamResult} from './sink.ts';

/** `signal` fires when the stream fails or is aborted; `fail` reports a failure that no call is waiting for. */
export type OpenSink = (signal: AbortSignal, fail: (error: unknown) => void) => Sink;
type Handler = ((event: Event) => unknown) | null;

/** A failure is also an `error` event, so a page that ignores the promise has no unhandled rejection. */
function handled<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => undefined);
  return promise;
}

/** What `crypto.stream` returns. It ends with exactly one of `complete`, `error` and `abort`, never during a call. */
export class StreamOperation extends EventTarget {
  result: StreamResult | null = null;
  error: Error | null = null;
  onprogress: Handler = null;
  oncomplete: Handler = null;
  onerror: Handler = null;
  onabort: Handler = null;

  readonly #stop = new AbortController();
  readonly #outcome = Promise.withResolvers<StreamResult>();
  readonly #input = new Input();
  /** Gone once the stream takes no more input. */
  #sink?: Sink;
  #loaded = 0;
  #isProgressDue = false;

  constructor(open: OpenSink) {
    super();
    void handled(this.#outcome.promise);
    for (const type of ['progress', 'complete', 'error', 'abort'] as const) {
      this.addEventListener(type, (event) => this[`on${type}`]?.(event));
    }
    try {
      if (!isSecureContext) throw new CardsignError('insecure-origin', 'crypto.stream needs a secure context.');
      this.#sink = open(this.#stop.signal, (error) => this.#fail(error));
    } catch (error) {
      this.#fail(error);
    }
  }

  processData(chunk: unknown): Promise<void> {
    return this.#step((sink) => {
      const bytes = this.#input.toBytes(chunk);
      const room = sink.write(bytes);
      this.#progress(bytes.length);
      return Promise.resolve(room).then(() => undefined);
    });
  }

  complete(): Promise<StreamResult> {
    return this.#step((sink) => {
      this.#sink = undefined;
      this.#input.endText();
      sink.end().then(
        (result) => this.#succeed(result),
        (error: unknown) => this.#fail(error),
      );
      return this.#outcome.promise;
    });
  }

  abort(): Promise<void> {
    this.#fail(new CardsignError('aborted', 'The stream was aborted.'), 'abort');
    return Promise.resolve();
  }

  /** A step that fails ends the stream, since a result that skipped some input would be worse than none. */
  #step<Value>(run: (sink: Sink) => Promise<Value>): Promise<Value> {
    if (this.error) return this.#outcome.promise as Promise<never>;
    if (!this.#sink) {
      return Promise.reject(toPageError({reason: 'stream-ended', message: 'complete() has already been called.'}));
    }
    const failWith = (error: unknown): Promise<never> => {
      this.#fail(error);
      return this.#outcome.promise as Promise<never>;
    };
    try {
      return handled(run(this.#sink).catch(failWith));
    } catch (error) {
      return failWith(error);
    }
  }

  #progress(length: number): void {
    this.#loaded += length;
    if (this.#isProgressDue) return;
    this.#isProgressDue = true;
    queueMicrotask(() => {
      this.#isProgressDue = false;
      if (!this.error) this.dispatchEvent(new ProgressEvent('progress', {loaded: this.#loaded}));
    });
  }

  #succeed(result: StreamResult): void {
    if (this.error) return;
    this.result = result;
    this.#outcome.resolve(result);
    this.dispatchEvent(new Event('complete'));
  }

  #fail(cause: unknown, type = 'error'): void {
    if (this.error || this.result !== null) return;
    const error = (this.error = cause instanceof CardsignError ? toPageError(cause) : (cause as Error));
    this.#sink = undefined;
    this.#stop.abort();
    this.#outcome.reject(error);
    queueMicrotask(() => this.dispatchEvent(new ErrorEvent(type, {error, message: error.message})));
  }
}
