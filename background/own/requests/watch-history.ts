import * as v from 'valibot';
import type {WatchHistory} from '../../../core/messages/own/history.ts';
import {listHistory, onHistoryChanged} from '../../history/history.ts';
import {follow} from '../follow.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<WatchHistory>('watchHistory', v.null(), (_params, context) =>
  follow(context, [onHistoryChanged], listHistory),
);
