import {DeleteSiteKeyParams, type DeleteSiteKey} from '../../../core/messages/own/sites.ts';
import {deleteSiteKey} from '../../keys/site/store.ts';
import {scopeOf, visitorOf} from '../../page/caller.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<DeleteSiteKey>(
  'deleteSiteKey',
  DeleteSiteKeyParams,
  async ({site, id, name}) => {
    await deleteSiteKey(scopeOf(visitorOf(site)), id, name);
    return null;
  },
);
