import * as v from 'valibot';
import type {ClearHistory} from '../../../core/messages/own/history.ts';
import {clearHistory} from '../../history/history.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<ClearHistory>('clearHistory', v.null(), async () => {
  await clearHistory();
  return null;
});
