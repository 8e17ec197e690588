/** Tells those who follow a store that it has changed. */
export class Changes {
  readonly #target = new EventTarget();

  announce(): void {
    this.#target.dispatchEvent(new Event('change'));
  }

  /** Calls the listener at each change, until the signal fires. */
  readonly listen = (listener: () => void, signal: AbortSignal): void => {
    this.#target.addEventListener('change', listener, {signal});
  };
}
