import type {Caller} from '../page/caller.ts';
import {lastingRecords, sessionRecords} from '../storage/records.ts';

interface Block {
  blockedAt: number;
}

const blocks = lastingRecords<Block>('blocks', 1);
/** A block made in a private window must leave no trace of the visit on disk. */
const privateBlocks = sessionRecords<Block>('private-blocks');

export function blockSite({site, isPrivate}: Caller): Promise<void> {
  return (isPrivate ? privateBlocks : blocks).set(site.origin, {blockedAt: Date.now()});
}

export async function isBlocked({site, isPrivate}: Caller): Promise<boolean> {
  return !!((await blocks.get(site.origin)) ?? (isPrivate && (await privateBlocks.get(site.origin))));
}
