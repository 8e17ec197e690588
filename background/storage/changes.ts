/** Calls the listener at each change, until the signal fires. */
export type OnChange = (listener: () => void, signal: AbortSignal) => void;

/** Tells those who follow a store that it has changed. */
export class Changes {
  readonly #target = new EventTarget();

  announce(): void {
    this.#target.dispatchEvent(new Event('change'));
  }

  readonly listen: OnChange = (listener, signal) => {
    this.#target.addEventListener('change', listener, {signal});
  };
}
