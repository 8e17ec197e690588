import {expect, test, vi} from 'vitest';
import {readKeyState, writeKeyState} from '../../../background/keys/state.ts';
import {LIMITS} from '../../../core/limits.ts';

const memory = vi.hoisted(() => ({items: {}, used: 0}));
vi.mock('idb-keyval');
vi.mock('webextension-polyfill', () => ({
  default: {
    storage: {
      session: {
        get: () => Promise.resolve(memory.items),
        set: (items: object) => Promise.resolve(Object.assign(memory.items, items)),
        getBytesInUse: () => Promise.resolve(memory.used),
      },
    },
  },
}));

test("when the memory is full, a temporary key's attributes can shrink but not grow", async () => {
  const caller = {site: {origin: 'https://example.com'}, tabId: 1, isPrivate: false};
  const key = {info: {id: 'key', temporary: true}};
  const stateWith = (...names: string[]) => ({attributes: names.map((name) => ({name, value: '', readOnly: false}))});
  await writeKeyState(caller, key, stateWith('a', 'b'));

  memory.used = LIMITS.keyMemoryBytes + 1;
  await expect(writeKeyState(caller, key, stateWith('a', 'b', 'c'))).rejects.toMatchObject({reason: 'too-large'});
  await writeKeyState(caller, key, stateWith('a'));
  expect(await readKeyState(caller, key)).toEqual(stateWith('a'));
});
