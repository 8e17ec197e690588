import type {Inventory} from '../../core/messages/host.ts';
import type {Host} from '../host/host.ts';
import {watchInventory} from '../host/inventory.ts';

type Listener = (inventory: Inventory) => void;

/** One watch of the host for all the pages that listen, and none while no page does. */
export class CardMonitor {
  readonly #host: Host;
  readonly #listeners = new Set<Listener>();
  #watching?: AbortController;
  #latest?: Inventory;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Reports the latest complete inventory and each later one, until the signal fires. */
  listen(listener: Listener, signal: AbortSignal): void {
    if (signal.aborted) return;
    this.#listeners.add(listener);
    signal.addEventListener('abort', () => this.#leave(listener));
    if (this.#latest) listener(this.#latest);
    this.#watching ??= this.#watch();
  }

  #watch(): AbortController {
    const watching = new AbortController();
    void watchInventory(this.#host, watching.signal, (availability) => {
      if (watching.signal.aborted) return;
      this.#latest = undefined;
      // A host that is starting has not found every card yet, which does not mean that any was removed.
      if (availability.host !== 'ready' || !availability.inventory.complete) return;
      this.#latest = availability.inventory;
      for (const listener of this.#listeners) listener(availability.inventory);
    });
    return watching;
  }

  #leave(listener: Listener): void {
    this.#listeners.delete(listener);
    if (this.#listeners.size > 0) return;
    this.#watching?.abort();
    this.#watching = undefined;
    this.#latest = undefined;
  }
}
