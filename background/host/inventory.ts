import {toFailure} from '../../core/errors.ts';
import type {Inventory} from '../../core/messages/host.ts';
import type {Host} from './host.ts';

const RETRY_MS = 1500;

export type Availability = {host: 'ready'; inventory: Inventory} | {host: 'missing' | 'outdated' | 'restarting'};

/** Reports the tokens until the signal fires. A host that ends is started again, and one installed meanwhile is found. */
export async function watchInventory(
  host: Host,
  signal: AbortSignal,
  report: (availability: Availability) => void,
): Promise<void> {
  const isWanted = (): boolean => !signal.aborted;
  while (isWanted()) {
    try {
      await host.call('watch', {}, {signal, onUpdate: (inventory) => report({host: 'ready', inventory})});
    } catch (error) {
      if (!isWanted()) return;
      const {reason} = toFailure(error);
      report({host: reason === 'host-missing' ? 'missing' : reason === 'host-outdated' ? 'outdated' : 'restarting'});
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
