import {beforeEach, expect, test, vi} from 'vitest';
import {listHistory, recordSignatures, signedContent} from '../../../background/history/history.ts';
import {addGrants, grantsBySite, leaveSites, listGrants, revokeGrant} from '../../../background/keys/grants/store.ts';
import {blockSite, unblockSite} from '../../../background/sites/blocks.ts';

const {disk, session} = vi.hoisted(() => ({disk: new Map<string, unknown>(), session: new Map<string, unknown>()}));
vi.mock('webextension-polyfill', () => ({default: {}}));
vi.mock('../../../background/storage/records.ts', () => {
  const recordsIn = (all: Map<string, unknown>) => (name: string) => ({
    get: (key: string) => Promise.resolve(all.get(`${name}|${key}`)),
    set: (key: string, value: unknown) => Promise.resolve(void all.set(`${name}|${key}`, value)),
    delete: (key: string) => Promise.resolve(void all.delete(`${name}|${key}`)),
    entries: () =>
      Promise.resolve(
        [...all]
          .filter(([key]) => key.startsWith(`${name}|`))
          .map(([key, value]) => [key.slice(name.length + 1), value]),
      ),
  });
  return {lastingRecords: recordsIn(disk), sessionRecords: recordsIn(session)};
});
vi.stubGlobal('navigator', {locks: {request: (_name: string, task: () => unknown) => task()}});
beforeEach(() => [disk, session].forEach((records) => records.clear()));

const origin = 'https://example.com';
const caller = {site: {origin}, tabId: 1, isPrivate: false};
const inPrivate = {...caller, tabId: 2, isPrivate: true};
const key = {
  kind: 'card',
  id: 'k',
  label: {name: 'Jane', purpose: 'signature'},
  key: {publicKey: '', label: '', certificates: [], schemes: []},
  caCertificates: [],
} satisfies Parameters<typeof addGrants>[1][number];
const description = {id: 'k', label: 'Jane', purpose: 'signature', keyType: 'P-256'} as const;
const content = signedContent('text/plain', new Uint8Array(1));

test('a private window leaves nothing on disk, and its grant ends with its tab', async () => {
  await addGrants(inPrivate, [key], 'until-revoked');
  await recordSignatures(inPrivate, description, [content]);
  expect(await listGrants(inPrivate)).toMatchObject([{id: 'k', duration: 'visit'}]);
  expect([disk.size, (await grantsBySite(false)).size]).toEqual([0, 0]);
  await leaveSites(inPrivate.tabId);
  expect(session.size).toBe(0);
});

test('a lasting grant holds for its origin alone, and not in a private window', async () => {
  await addGrants(caller, [key], 'until-revoked');
  expect(await listGrants({...caller, tabId: 3})).toHaveLength(1);
  expect(await listGrants(inPrivate)).toEqual([]);
  for (const other of ['http://example.com', 'https://example.com:8443', 'https://a.example.com']) {
    expect(await listGrants({...caller, site: {origin: other}})).toEqual([]);
  }
});

test("a frame's visit lasts as long as the page around it", async () => {
  const frame = {...caller, site: {origin, topOrigin: 'https://top.example'}};
  await addGrants(frame, [key], 'visit');
  await leaveSites(frame.tabId, 'https://top.example');
  expect(await listGrants(frame)).toHaveLength(1);
  await leaveSites(frame.tabId, origin);
  expect(await listGrants(caller)).toEqual([]);
});

test('a block suspends a grant, and revoking ends it in every tab', async () => {
  await addGrants(caller, [key], 'visit');
  await addGrants({...caller, tabId: 3}, [key], 'until-revoked');
  await blockSite(caller);
  expect(await listGrants(caller)).toEqual([]);
  await unblockSite(caller);
  expect(await listGrants(caller)).toHaveLength(1);
  await revokeGrant(caller, 'k');
  expect([disk.size, session.size]).toEqual([0, 0]);
});

test('the history keeps the newest 1,000 signatures', async () => {
  for (let count = 1; count <= 1002; count++)
    await recordSignatures(caller, {...description, id: String(count)}, [content]);
  const ids = (await listHistory()).map((entry) => entry.key.id);
  expect([ids.length, ids[0], ids.at(-1)]).toEqual([1000, '1002', '3']);
});
