import type {Inventory} from '../../core/messages/host.ts';
import type {KeyOffer} from '../../core/messages/window.ts';
import type {Host} from '../host/host.ts';
import {watchInventory, type Availability} from '../host/inventory.ts';
import type {KeyUseEvent} from './key-use-state.ts';

const PHASE_WITHOUT_HOST = {missing: 'host-missing', outdated: 'host-outdated', restarting: 'searching'} as const;

interface Follower<Row> {
  rank: (inventory: Inventory) => Promise<Row[]>;
  report: (rows: Row[], event: KeyUseEvent) => void;
  fail: (error: unknown) => void;
}

/** Reports a window's rows, in order, as cards come and go and until the signal fires. */
export function followKeys<Row extends {offer: KeyOffer}>(
  host: Host,
  signal: AbortSignal,
  {rank, report, fail}: Follower<Row>,
): void {
  async function onAvailability(availability: Availability): Promise<void> {
    if (availability.host !== 'ready') {
      report([], {type: 'tokens', phase: PHASE_WITHOUT_HOST[availability.host], offers: [], problems: []});
      return;
    }
    const {inventory} = availability;
    const rows = await rank(inventory);
    const offers = rows.map(({offer}) => offer);
    const canChoose = inventory.complete || offers.some((offer) => !offer.unsuitable);
    report(rows, {type: 'tokens', phase: canChoose ? 'choosing' : 'searching', offers, problems: inventory.problems});
  }

  let ranking = Promise.resolve();
  void watchInventory(host, signal, (availability) => {
    ranking = ranking.then(() => onAvailability(availability)).catch(fail);
  });
}
