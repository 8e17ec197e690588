import type {Visitor} from '../page/caller.ts';
import {Changes} from '../storage/changes.ts';
import {lastingRecords, sessionRecords} from '../storage/records.ts';

interface Block {
  blockedAt: number;
}

const blocks = lastingRecords<Block>('blocks', 1);
/** A block made in a private window must leave no trace of the visit on disk. */
const privateBlocks = sessionRecords<Block>('private-blocks');
const changes = new Changes();

export async function blockSite({site, isPrivate}: Visitor): Promise<void> {
  await (isPrivate ? privateBlocks : blocks).set(site.origin, {blockedAt: Date.now()});
  changes.announce();
}

/** Lifts every block that holds for the visit. */
export async function unblockSite({site, isPrivate}: Visitor): Promise<void> {
  await blocks.delete(site.origin);
  if (isPrivate) await privateBlocks.delete(site.origin);
  changes.announce();
}

export async function isBlocked({site, isPrivate}: Visitor): Promise<boolean> {
  return !!((await blocks.get(site.origin)) ?? (isPrivate && (await privateBlocks.get(site.origin))));
}

/** When each block that holds in an ordinary window, or in a private one, was made. */
export async function blocksBySite(isPrivate: boolean): Promise<Map<string, Block>> {
  return new Map([...(isPrivate ? await privateBlocks.entries() : []), ...(await blocks.entries())]);
}

export const onBlocksChanged = changes.listen;
