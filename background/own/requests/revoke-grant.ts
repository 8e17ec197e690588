import {RevokeGrantParams, type RevokeGrant} from '../../../core/messages/own/sites.ts';
import {revokeGrant} from '../../keys/grants/store.ts';
import {visitorOf} from '../../page/caller.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<RevokeGrant>('revokeGrant', RevokeGrantParams, async ({site, id}) => {
  await revokeGrant(visitorOf(site), id);
  return null;
});
