/** What one origin has made of a key, whatever its source: the algorithm that it is bound to, and its attributes. */
import type {Attribute} from '../../core/messages/page/keys.ts';
import {isPrivateScope, scopeOf, type Caller} from '../page/caller.ts';
import {lastingRecords, sessionRecords, type Records} from '../storage/records.ts';
import {checkMemoryLeft} from './memory.ts';
import type {HeldKey} from './source.ts';

export interface KeyState {
  binding?: {name: string; hash?: string};
  attributes: Attribute[];
}

type Key = Pick<HeldKey, 'info' | 'stateId'>;

const lasting = lastingRecords<KeyState>('key-state', 1);
const passing = sessionRecords<KeyState>('key-state');

function placeOf(caller: Caller, {info, stateId = info.id}: Key): [Records<KeyState>, string] {
  return [caller.isPrivate || info.temporary ? passing : lasting, `${scopeOf(caller)} ${stateId}`];
}

function sizeOf(state: KeyState): number {
  return JSON.stringify(state).length;
}

export async function readKeyState(caller: Caller, key: Key): Promise<KeyState> {
  const [records, place] = placeOf(caller, key);
  return (await records.get(place)) ?? {attributes: []};
}

export async function writeKeyState(caller: Caller, key: Key, state: KeyState): Promise<void> {
  const [records, place] = placeOf(caller, key);
  // Removing an attribute must work when the memory is full: it is how a site makes room.
  if (records === passing && sizeOf(state) > sizeOf(await readKeyState(caller, key))) {
    await checkMemoryLeft(scopeOf(caller));
  }
  await records.set(place, state);
}

export async function forgetKeyState(scope: string, stateId: string): Promise<void> {
  await passing.delete(`${scope} ${stateId}`);
  if (!isPrivateScope(scope)) await lasting.delete(`${scope} ${stateId}`);
}

export async function forgetPrivateKeyState(): Promise<void> {
  for (const [place] of await passing.entries()) if (isPrivateScope(place)) await passing.delete(place);
}
