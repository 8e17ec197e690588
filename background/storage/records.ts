import {clear, createStore, del, entries, get, set, type UseStore} from 'idb-keyval';
import browser from 'webextension-polyfill';
import {CardsignError} from '../../core/errors.ts';

/** Records of one kind, by key. */
export interface Records<Value> {
  get(key: string): Promise<Value | undefined>;
  set(key: string, value: Value): Promise<void>;
  delete(key: string): Promise<void>;
  entries(): Promise<[string, Value][]>;
  clear(): Promise<void>;
}

interface Versioned<Value> {
  version: number;
  value: Value;
}

/**
 * Records that last, each with the version of its format. They are in the extension's IndexedDB because, unlike
 * `storage.local`, it is out of the bridge's reach.
 */
export function lastingRecords<Value>(name: string, version: number): Records<Value> {
  const store: UseStore = createStore(`cardsign-${name}`, 'records');

  function open(record: Versioned<Value>): Value {
    if (record.version === version) return record.value;
    throw new CardsignError('internal', `The stored ${name} are from a newer Cardsign. Update the extension.`);
  }

  return {
    async get(key): Promise<Value | undefined> {
      const record = await get<Versioned<Value>>(key, store);
      return record && open(record);
    },
    set: (key, value) => set(key, {version, value}, store),
    delete: (key) => del(key, store),
    entries: async () => (await entries<string, Versioned<Value>>(store)).map(([key, record]) => [key, open(record)]),
    clear: () => clear(store),
  };
}

/** JSON records that outlive the background but not the browser, and never reach the disk. */
export function sessionRecords<Value>(name: string): Records<Value> {
  const {session} = browser.storage;
  const prefix = `${name}:`;

  async function all(): Promise<[string, Value][]> {
    return Object.entries(await session.get(null))
      .filter(([key]) => key.startsWith(prefix))
      .map(([key, value]) => [key.slice(prefix.length), value as Value]);
  }

  return {
    get: async (key) => (await session.get(prefix + key))[prefix + key] as Value | undefined,
    set: (key, value) => session.set({[prefix + key]: value}),
    delete: (key) => session.remove(prefix + key),
    entries: all,
    clear: async () => session.remove((await all()).map(([key]) => prefix + key)),
  };
}

/** The size of the session records, of any kind, whose key is `owner`, or `owner`, a space and more. */
export async function sessionBytesOf(owner: string): Promise<number> {
  const {session} = browser.storage;
  const isOwned = (name: string): boolean => `${name.slice(name.indexOf(':') + 1)} `.startsWith(`${owner} `);
  return session.getBytesInUse(Object.keys(await session.get(null)).filter(isOwned));
}
