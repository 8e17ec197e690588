/** The worker's half of the bridge: it takes calls as the extension's bridge does in a page, and passes them up. */
import {CALL_EVENT} from '../../core/messages/channel.ts';
import {SHARE_MESSAGE} from './share.ts';

export function bridgeToPage(): void {
  const page = Promise.withResolvers<MessagePort>();

  addEventListener(
    'message',
    (event) => {
      const [port] = event.ports;
      if (event.data !== SHARE_MESSAGE || !port) return;
      event.stopImmediatePropagation();
      page.resolve(port);
    },
    {capture: true},
  );

  addEventListener(CALL_EVENT, (event) => {
    const channels = [...(event as MessageEvent).ports];
    event.preventDefault();
    // The script may have been loaded twice, and a channel can be sent only once.
    event.stopImmediatePropagation();
    void page.promise.then((port) => port.postMessage(null, channels));
  });
}
