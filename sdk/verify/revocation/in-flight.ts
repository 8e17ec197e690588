/** Lets all who want the same thing at the same time share one request. */
export class InFlight<T> {
  readonly #pending = new Map<string, Promise<T>>();

  share(key: string, start: () => Promise<T>): Promise<T> {
    const pending = this.#pending.get(key) ?? start().finally(() => this.#pending.delete(key));
    this.#pending.set(key, pending);
    return pending;
  }
}
