import {SiteParams, type WatchOpaqueFiles} from '../../../core/messages/own/sites.ts';
import {visitorOf} from '../../page/caller.ts';
import {onOpaqueFilesChanged, opaqueFilesAllowedBy} from '../../sites/opaque-files.ts';
import {loadPolicy, onPolicyChanged} from '../../sites/policy.ts';
import {follow} from '../follow.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<WatchOpaqueFiles>('watchOpaqueFiles', SiteParams, (site, context) =>
  follow(context, [onOpaqueFilesChanged, onPolicyChanged], async () => {
    // A policy that is not valid refuses every site, and the page says so elsewhere.
    const policy = await loadPolicy().catch(() => ({opaqueFileOrigins: []}));
    return opaqueFilesAllowedBy(visitorOf(site), policy);
  }),
);
