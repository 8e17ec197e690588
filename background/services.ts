import {CardMonitor} from './card-events/monitor.ts';
import {Dialogs} from './consent/dialogs.ts';
import {Host} from './host/host.ts';
import {BlockedPages} from './page/blocking/blocked.ts';
import {CallRate} from './page/rate.ts';

/** All the state that the background holds in memory. It may be lost at any moment. */
export interface Services {
  host: Host;
  dialogs: Dialogs;
  blockedPages: BlockedPages;
  cardMonitor: CardMonitor;
  callRate: CallRate;
}

export function createServices(): Services {
  const host = new Host();
  return {
    host,
    dialogs: new Dialogs(),
    blockedPages: new BlockedPages(),
    cardMonitor: new CardMonitor(host),
    callRate: new CallRate(),
  };
}
