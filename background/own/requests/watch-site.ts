import {SiteParams, type SiteStanding, type WatchSite} from '../../../core/messages/own/sites.ts';
import {isSecureOrigin} from '../../../core/origins.ts';
import {isBlocked, onBlocksChanged} from '../../sites/blocks.ts';
import {allowsOrigin, loadPolicy, onPolicyChanged} from '../../sites/policy.ts';
import {follow} from '../follow.ts';
import {defineOwnRequest} from '../request.ts';

async function standingOf({origin, isPrivate}: SiteParams): Promise<SiteStanding> {
  if (!isSecureOrigin(origin)) return 'insecure';
  const policy = await loadPolicy().catch(() => undefined);
  if (!policy || !allowsOrigin(policy, origin)) return 'blocked-by-policy';
  return (await isBlocked({site: {origin}, isPrivate})) ? 'blocked-by-person' : 'may-ask';
}

export const request = defineOwnRequest<WatchSite>('watchSite', SiteParams, (site, context) =>
  follow(context, [onBlocksChanged, onPolicyChanged], () => standingOf(site)),
);
