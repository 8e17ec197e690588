import * as v from 'valibot';
import type {Token} from '../../../core/messages/host.ts';
import type {WatchPendingKeys} from '../../../core/messages/own/pending-keys.ts';
import {listPendingKeys, onPendingKeysChanged} from '../../enrolment/pending.ts';
import type {OnChange} from '../../storage/changes.ts';
import {follow} from '../follow.ts';
import {summarisePendingKeys} from '../pending-keys.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<WatchPendingKeys>('watchPendingKeys', v.null(), (_params, context) => {
  let tokens: Token[] = [];
  const onTokensChanged: OnChange = (listener, signal) =>
    context.cardMonitor.listen((inventory) => {
      tokens = inventory.tokens;
      listener();
    }, signal);
  return follow(context, [onPendingKeysChanged, onTokensChanged], async () =>
    summarisePendingKeys(await listPendingKeys(), tokens),
  );
});
