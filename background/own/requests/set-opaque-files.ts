import * as v from 'valibot';
import {SiteParams, type SetOpaqueFiles} from '../../../core/messages/own/sites.ts';
import {visitorOf} from '../../page/caller.ts';
import {setOpaqueFiles} from '../../sites/opaque-files.ts';
import {defineOwnRequest} from '../request.ts';

const Params = v.strictObject({site: SiteParams, allowed: v.boolean()});

export const request = defineOwnRequest<SetOpaqueFiles>('setOpaqueFiles', Params, async ({site, allowed}) => {
  await setOpaqueFiles(visitorOf(site), allowed);
  return null;
});
