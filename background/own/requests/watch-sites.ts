import * as v from 'valibot';
import type {SiteKeySummary, SiteSummary, WatchSites} from '../../../core/messages/own/sites.ts';
import {answersBySite, onCardEventsAnswersChanged} from '../../card-events/answers.ts';
import {grantsBySite, onGrantsChanged} from '../../keys/grants/store.ts';
import {listSiteKeys, onSiteKeysChanged} from '../../keys/site/store.ts';
import {isPrivateScope, originOfScope} from '../../page/caller.ts';
import {blocksBySite, onBlocksChanged} from '../../sites/blocks.ts';
import {onOpaqueFilesChanged, sitesWithOpaqueFiles} from '../../sites/opaque-files.ts';
import {follow} from '../follow.ts';
import {defineOwnRequest} from '../request.ts';

const Params = v.strictObject({isPrivate: v.boolean()});

async function keysBySite(isPrivate: boolean): Promise<Map<string, SiteKeySummary[]>> {
  const keys = (await listSiteKeys()).filter(({scope}) => isPrivateScope(scope) === isPrivate);
  return new Map(
    [...Map.groupBy(keys, ({scope}) => scope)].map(([scope, ofSite]) => [
      originOfScope(scope),
      ofSite.map(({info: {id, name, algorithm, temporary}, created}) => ({
        id,
        name,
        algorithm: algorithm.name,
        temporary,
        created,
      })),
    ]),
  );
}

/** Names each field that it passes on, since a grant may hold a secret key. */
async function summarise(isPrivate: boolean): Promise<SiteSummary[]> {
  const [blocks, grants, keys, opaque, answers] = await Promise.all([
    blocksBySite(isPrivate),
    grantsBySite(isPrivate),
    keysBySite(isPrivate),
    sitesWithOpaqueFiles(isPrivate),
    answersBySite(isPrivate),
  ]);
  const origins = [...new Set([...blocks.keys(), ...grants.keys(), ...keys.keys(), ...opaque, ...answers.keys()])].sort(
    (a, b) => a.localeCompare(b),
  );
  return origins.map((origin) => ({
    origin,
    isPrivate,
    blockedAt: blocks.get(origin)?.blockedAt,
    grants: (grants.get(origin) ?? []).map(({id, label, duration, grantedAt}) => ({id, label, duration, grantedAt})),
    keys: keys.get(origin) ?? [],
    cardEvents: answers.get(origin),
  }));
}

export const request = defineOwnRequest<WatchSites>('watchSites', Params, ({isPrivate}, context) =>
  follow(
    context,
    [onBlocksChanged, onGrantsChanged, onSiteKeysChanged, onOpaqueFilesChanged, onCardEventsAnswersChanged],
    () => summarise(isPrivate),
  ),
);
