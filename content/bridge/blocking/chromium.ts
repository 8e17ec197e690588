import {polledMarkerUrl, type PageReply} from '../../../core/messages/channel.ts';
import {load, type Wait} from './wait.ts';

const PAUSE_MS = 50;
/** Twenty seconds with no sign of the background. Counted in polls, so that a computer's sleep does not use them up. */
const MOST_SILENT_POLLS = 400;

/** A page's thread cannot sleep. Spinning costs no more than polling at full speed, and spares the browser's own thread. */
function pause(): void {
  const end = performance.now() + PAUSE_MS;
  while (performance.now() < end);
}

/** No message reaches a blocked thread, so the background redirects the marker: to a heartbeat, then to the reply. */
export const chromiumWait: Wait = {
  localUrl: () => 'data:,',
  forReply(_port, marker) {
    const url = polledMarkerUrl(origin, marker);
    let heartbeat: string | undefined;
    for (let silentPolls = 0; silentPolls < MOST_SILENT_POLLS; silentPolls++) {
      pause();
      const text = load(url);
      if (text === heartbeat) continue;
      // A background that starts anew removes the rules of the last.
      if (text === undefined) break;
      if (text.startsWith('{')) return JSON.parse(text) as PageReply;
      heartbeat = text;
      silentPolls = 0;
    }
    return undefined;
  },
};
