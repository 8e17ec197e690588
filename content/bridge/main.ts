/** The isolated-world script: joins each channel that the page script opens to a port of the background. */
import {BLOCKING_EVENTS, CALL_EVENT} from '../../core/messages/channel.ts';
import {block} from './blocking/block.ts';
import {relay} from './relay.ts';

addEventListener(CALL_EVENT, (event) => {
  const [channel] = (event as MessageEvent).ports;
  if (!channel) return;
  // Tells the page script that the call was taken.
  event.preventDefault();
  relay(channel);
});

addEventListener(BLOCKING_EVENTS.call, block);
