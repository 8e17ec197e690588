import * as v from 'valibot';
import type {PageMessage} from '../channel.ts';

export const PageEnvelope: v.GenericSchema<PageMessage> = v.variant('type', [
  v.strictObject({type: v.literal('call'), method: v.pipe(v.string(), v.maxLength(64)), params: v.unknown()}),
  v.strictObject({type: v.literal('abort')}),
]);
