import * as v from 'valibot';
import {SiteParams, type SetBlocked} from '../../../core/messages/own/sites.ts';
import {visitorOf} from '../../page/caller.ts';
import {blockSite, unblockSite} from '../../sites/blocks.ts';
import {defineOwnRequest} from '../request.ts';

const Params = v.strictObject({site: SiteParams, blocked: v.boolean()});

export const request = defineOwnRequest<SetBlocked>('setBlocked', Params, async ({site, blocked}) => {
  await (blocked ? blockSite : unblockSite)(visitorOf(site));
  return null;
});
