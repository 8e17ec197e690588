import {RevokeGrantParams, type RevokeGrant} from '../../../core/messages/own/sites.ts';
import {revokeGrant} from '../../keys/grants/store.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<RevokeGrant>('revokeGrant', RevokeGrantParams, async ({site, id}) => {
  await revokeGrant({site: {origin: site.origin}, isPrivate: site.isPrivate}, id);
  return null;
});
