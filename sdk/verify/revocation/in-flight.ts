import type {Inquiry} from './inquiry.ts';

/** Lets all who want the same thing at the same time share one request. */
export class InFlight<T> {
  readonly #pending = new Map<string, Promise<T>>();

  /** One validation never asks twice: it would wait for a dead server again on each of its paths. */
  share(key: string, {asked}: Inquiry, start: () => Promise<T>): Promise<T> {
    let request = (asked.get(key) as Promise<T> | undefined) ?? this.#pending.get(key);
    if (!request) {
      request = start().finally(() => this.#pending.delete(key));
      this.#pending.set(key, request);
    }
    asked.set(key, request);
    return request;
  }
}
