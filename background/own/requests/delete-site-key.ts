import {DeleteSiteKeyParams, type DeleteSiteKey} from '../../../core/messages/own/sites.ts';
import {deleteSiteKey} from '../../keys/site/store.ts';
import {scopeOf} from '../../page/caller.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<DeleteSiteKey>(
  'deleteSiteKey',
  DeleteSiteKeyParams,
  async ({site, id, name}) => {
    await deleteSiteKey(scopeOf({site: {origin: site.origin}, isPrivate: site.isPrivate}), id, name);
    return null;
  },
);
