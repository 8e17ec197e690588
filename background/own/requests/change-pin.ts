import {ChangePinParams} from '../../../core/messages/host.ts';
import type {ChangePin} from '../../../core/messages/own/cards.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<ChangePin>('changePin', ChangePinParams, async (params, {host, signal}) => {
  await host.call('changePin', params, {signal});
  return null;
});
