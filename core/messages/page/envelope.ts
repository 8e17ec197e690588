import * as v from 'valibot';
import type {BlockingCall, PageMessage} from '../channel.ts';

export const PageEnvelope: v.GenericSchema<PageMessage> = v.variant('type', [
  v.strictObject({type: v.literal('call'), method: v.pipe(v.string(), v.maxLength(64)), params: v.unknown()}),
  v.strictObject({type: v.literal('abort')}),
]);

export const BlockingEnvelope: v.GenericSchema<BlockingCall> = v.strictObject({
  type: v.literal('blocking'),
  marker: v.pipe(v.string(), v.uuid()),
  call: v.unknown(),
});
