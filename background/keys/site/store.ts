/** The keys that sites have made for themselves: one list for each origin on disk, and one in memory. */
import {CardsignError} from '../../../core/errors.ts';
import {LIMITS} from '../../../core/limits.ts';
import type {KeyInfo} from '../../../core/messages/page/keys.ts';
import {isPrivateScope} from '../../page/caller.ts';
import {Changes} from '../../storage/changes.ts';
import {exclusively} from '../../storage/exclusively.ts';
import {lastingRecords, sessionRecords, type Records} from '../../storage/records.ts';
import {checkMemoryLeft} from '../memory.ts';
import {forgetKeyState} from '../state.ts';

export interface SiteKey {
  info: KeyInfo;
  /** Base64 of PKCS#8, an SPKI or the raw secret, by the key's type. */
  material: string;
  stateId: string;
  /** Milliseconds since 1970. */
  created: number;
  /** The tab that a temporary key ends with. */
  tabId?: number;
}

const lasting = lastingRecords<SiteKey[]>('site-keys', 1);
const passing = sessionRecords<SiteKey[]>('site-keys');
const changes = new Changes();

export const onSiteKeysChanged = changes.listen;

function storesOf(scope: string): Records<SiteKey[]>[] {
  return isPrivateScope(scope) ? [passing] : [lasting, passing];
}

export async function siteKeysOf(scope: string): Promise<SiteKey[]> {
  return (await Promise.all(storesOf(scope).map(async (records) => (await records.get(scope)) ?? []))).flat();
}

/** Every site's keys, without their material. */
export async function listSiteKeys(): Promise<{scope: string; info: KeyInfo; created: number}[]> {
  const all = [...(await lasting.entries()), ...(await passing.entries())];
  return all.flatMap(([scope, keys]) => keys.map(({info, created}) => ({scope, info, created})));
}

/** To be called `exclusively`. */
export async function addSiteKey(scope: string, key: SiteKey): Promise<void> {
  if ((await siteKeysOf(scope)).length >= LIMITS.keysPerOrigin) {
    throw new CardsignError('too-large', `This origin already has ${LIMITS.keysPerOrigin} keys, which is the limit.`);
  }
  const records = isPrivateScope(scope) || key.info.temporary ? passing : lasting;
  if (records === passing) await checkMemoryLeft(scope);
  await records.set(scope, [...((await records.get(scope)) ?? []), key]);
  changes.announce();
}

async function drop(records: Records<SiteKey[]>, scope: string, isDropped: (key: SiteKey) => boolean): Promise<void> {
  const keys = (await records.get(scope)) ?? [];
  const kept = keys.filter((key) => !isDropped(key));
  if (kept.length === keys.length) return;
  await (kept.length > 0 ? records.set(scope, kept) : records.delete(scope));
  for (const {stateId} of keys.filter(isDropped)) await forgetKeyState(scope, stateId);
  changes.announce();
}

/** Without a name, every key of that id. */
export function deleteSiteKey(scope: string, id: string, name?: string): Promise<void> {
  return exclusively(async () => {
    for (const records of storesOf(scope)) {
      await drop(records, scope, ({info}) => info.id === id && (name ?? info.name) === info.name);
    }
  });
}

/** Drops keys that are only in memory. */
export function endSiteKeys(hasEnded: (key: SiteKey, scope: string) => boolean): Promise<void> {
  return exclusively(async () => {
    for (const [scope] of await passing.entries()) await drop(passing, scope, (key) => hasEnded(key, scope));
  });
}
