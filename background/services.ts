import {Dialogs} from './consent/dialogs.ts';
import {Host} from './host/host.ts';

/** All the state that the background holds in memory. It may be lost at any moment. */
export interface Services {
  host: Host;
  dialogs: Dialogs;
}

export function createServices(): Services {
  return {host: new Host(), dialogs: new Dialogs()};
}
