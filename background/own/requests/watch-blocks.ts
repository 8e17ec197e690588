import * as v from 'valibot';
import type {WatchBlocks} from '../../../core/messages/own/sites.ts';
import {listBlocks, onBlocksChanged} from '../../sites/blocks.ts';
import {follow} from '../follow.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<WatchBlocks>('watchBlocks', v.null(), (_params, context) =>
  follow(context, [onBlocksChanged], () => listBlocks(context.tab?.incognito ?? false)),
);
