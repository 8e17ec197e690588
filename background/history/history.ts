/** What the person has signed, kept on this computer for them alone. */
import {toHex} from '../../core/encoding/base64.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {sha256} from '../../core/encoding/digest.ts';
import {labelOf, type KeyDescription} from '../../core/keys/description.ts';
import type {HistoryEntry} from '../../core/messages/own/history.ts';
import type {Caller} from '../page/caller.ts';
import {Changes} from '../storage/changes.ts';
import {lastingRecords} from '../storage/records.ts';
import {loadSettings} from '../storage/settings.ts';

const MOST_ENTRIES = 1000;
const ALL = 'signatures';

/** What the window showed. */
export interface SignedContent {
  mediaType: string;
  sha256: Promise<Bytes>;
}

/** Starts hashing now, so that it is done while the person reads and the bytes need not be kept. */
export function signedContent(mediaType: string, bytes: Bytes): SignedContent {
  return {mediaType, sha256: sha256(bytes)};
}

const records = lastingRecords<HistoryEntry[]>('history', 1);
const changes = new Changes();

export const onHistoryChanged = changes.listen;

export async function listHistory(): Promise<HistoryEntry[]> {
  return (await records.get(ALL)) ?? [];
}

async function rewrite(write: () => Promise<void>): Promise<void> {
  await navigator.locks.request('history', write);
  changes.announce();
}

/** One write, however many were signed. */
export async function recordSignatures(
  caller: Caller,
  key: KeyDescription,
  contents: readonly SignedContent[],
): Promise<void> {
  if (contents.length === 0 || caller.isPrivate || !(await loadSettings()).keepHistory) return;
  const signing = {time: Date.now(), origin: caller.site.origin, key: {id: key.id, ...labelOf(key)}};
  const entries: HistoryEntry[] = await Promise.all(
    contents
      .toReversed()
      .map(async (each) => ({...signing, mediaType: each.mediaType, sha256: toHex(await each.sha256)})),
  );
  await rewrite(async () => records.set(ALL, [...entries, ...(await listHistory())].slice(0, MOST_ENTRIES)));
}

export function clearHistory(): Promise<void> {
  return rewrite(() => records.clear());
}
