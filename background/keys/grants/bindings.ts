/** The one algorithm that a granted key serves for an origin. It outlasts a visit, and ends when the person revokes the key. */
import {lastingRecords, sessionRecords, type Records} from '../../storage/records.ts';
import type {Grantee} from './grant.ts';

/** WebCrypto's names. */
export interface Binding {
  name: string;
  hash?: string;
}

const lasting = lastingRecords<Binding>('bindings', 1);
const inPrivate = sessionRecords<Binding>('private-bindings');

function placeOf({site, isPrivate}: Grantee, keyId: string): [Records<Binding>, string] {
  return [isPrivate ? inPrivate : lasting, `${site.origin} ${keyId}`];
}

export function bindingOf(grantee: Grantee, keyId: string): Promise<Binding | undefined> {
  const [records, key] = placeOf(grantee, keyId);
  return records.get(key);
}

/** Binds a key that is not bound yet. Resolves to the binding that holds, which the caller compares with its own. */
export function bindOnce(grantee: Grantee, keyId: string, binding: Binding): Promise<Binding> {
  const [records, key] = placeOf(grantee, keyId);
  return navigator.locks.request('bindings', async () => {
    const held = await records.get(key);
    if (!held) await records.set(key, binding);
    return held ?? binding;
  });
}

export function forgetBinding(grantee: Grantee, keyId: string): Promise<void> {
  const [records, key] = placeOf(grantee, keyId);
  return records.delete(key);
}
