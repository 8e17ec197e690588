import {KeyRefSchema} from '../../../core/messages/page/signing.ts';
import type {RemoveKey} from '../../../core/messages/page/keys.ts';
import {findKey} from '../../keys/visible.ts';
import {defineRequest} from '../../page/request.ts';

export const request = defineRequest<RemoveKey>('removeKey', KeyRefSchema, async (ref, context) => {
  await (await findKey(ref, context)).remove();
});
