import type {BlockedSite} from '../../core/messages/own/sites.ts';
import type {Caller} from '../page/caller.ts';
import {lastingRecords, sessionRecords} from '../storage/records.ts';

interface Block {
  blockedAt: number;
}

type Visit = Pick<Caller, 'site' | 'isPrivate'>;

const blocks = lastingRecords<Block>('blocks', 1);
/** A block made in a private window must leave no trace of the visit on disk. */
const privateBlocks = sessionRecords<Block>('private-blocks');
const changes = new EventTarget();

export async function blockSite({site, isPrivate}: Visit): Promise<void> {
  await (isPrivate ? privateBlocks : blocks).set(site.origin, {blockedAt: Date.now()});
  changes.dispatchEvent(new Event('change'));
}

/** Lifts every block that holds for the visit. */
export async function unblockSite({site, isPrivate}: Visit): Promise<void> {
  await blocks.delete(site.origin);
  if (isPrivate) await privateBlocks.delete(site.origin);
  changes.dispatchEvent(new Event('change'));
}

export async function isBlocked({site, isPrivate}: Visit): Promise<boolean> {
  return !!((await blocks.get(site.origin)) ?? (isPrivate && (await privateBlocks.get(site.origin))));
}

/** The blocks that hold in an ordinary window, or in a private one. */
export async function listBlocks(isPrivate: boolean): Promise<BlockedSite[]> {
  const all = new Map([...(isPrivate ? await privateBlocks.entries() : []), ...(await blocks.entries())]);
  return [...all]
    .map(([origin, {blockedAt}]) => ({origin, isPrivate, blockedAt}))
    .sort((a, b) => a.origin.localeCompare(b.origin));
}

export function onBlocksChanged(listener: () => void, signal: AbortSignal): void {
  changes.addEventListener('change', listener, {signal});
}
