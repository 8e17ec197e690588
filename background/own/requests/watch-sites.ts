import * as v from 'valibot';
import type {SiteSummary, WatchSites} from '../../../core/messages/own/sites.ts';
import {grantsBySite, onGrantsChanged} from '../../keys/grants/store.ts';
import {blocksBySite, onBlocksChanged} from '../../sites/blocks.ts';
import {follow} from '../follow.ts';
import {defineOwnRequest} from '../request.ts';

const Params = v.strictObject({isPrivate: v.boolean()});

/** Names each field that it passes on, since a grant may hold a secret key. */
async function summarise(isPrivate: boolean): Promise<SiteSummary[]> {
  const [blocks, grants] = await Promise.all([blocksBySite(isPrivate), grantsBySite(isPrivate)]);
  const origins = [...new Set([...blocks.keys(), ...grants.keys()])].sort((a, b) => a.localeCompare(b));
  return origins.map((origin) => ({
    origin,
    isPrivate,
    blockedAt: blocks.get(origin)?.blockedAt,
    grants: (grants.get(origin) ?? []).map(({id, label, duration, grantedAt}) => ({id, label, duration, grantedAt})),
    keys: [],
  }));
}

export const request = defineOwnRequest<WatchSites>('watchSites', Params, ({isPrivate}, context) =>
  follow(context, [onBlocksChanged, onGrantsChanged], () => summarise(isPrivate)),
);
