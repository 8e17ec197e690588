// What people have on their disks. Never change a sample: for a new version of a format, add one beside it.
import {call, databases, ORIGIN} from '../support/node-background.ts';
import {createHash, createHmac, createPublicKey, verify, X509Certificate} from 'node:crypto';
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import * as v from 'valibot';
import {expect, onTestFinished, test, vi} from 'vitest';
import {answerFor} from '../../background/card-events/answers.ts';
import {pendingKeysOf} from '../../background/enrolment/pending.ts';
import {importedBy} from '../../background/importing/imported.ts';
import {dutyConflict} from '../../background/keys/cards/duties.ts';
import {isBlocked} from '../../background/sites/blocks.ts';
import {opaqueFilesAllowedBy} from '../../background/sites/opaque-files.ts';
import {Policy} from '../../background/sites/policy-format.ts';
import {parseCertificate} from '../../core/certificates/certificate.ts';
import {thumbprint} from '../../core/keys/public-key.ts';
import {loadConfig} from '../../native-host/config.ts';
import {ROOT} from '../support/build.ts';
import {HostClient} from '../support/host-client.ts';

const HERE = import.meta.dirname;
const HOME = join(HERE, 'home');
const PIN = 'sample PIN';
const read = (path: string) => JSON.parse(readFileSync(join(HERE, path), 'utf8'));
const bytesOf = (base64: string) => new Uint8Array(Buffer.from(base64, 'base64'));

const SAMPLES = readdirSync(join(HERE, 'indexeddb'));
for (const file of SAMPLES) {
  const database = databases.get(`cardsign-${file.split('.')[0]}/records`)!;
  for (const [key, record] of Object.entries(read(`indexeddb/${file}`))) database.set(key, record);
}

const [held, pending] = read('home/software-token.json').keys;
const certificate = parseCertificate(bytesOf(held.certificates[0]));
const keyId = await thumbprint(certificate.spki);
const caller = {site: {origin: ORIGIN}, tabId: 1, isPrivate: false};
const data = new TextEncoder().encode('Hello');
// The certificates expire, and the samples do not.
vi.setSystemTime(read('indexeddb/history.1.json').signatures.value[0].time);

const keysNamed = (criteria: object) => call('page', 'queryKey', {criteria, prompt: false});
const signWith = ({id}, algorithm: string) => call('page', 'subtle', {method: 'sign', key: {id}, algorithm, data});
const holds = (spki: string, signature: Uint8Array) => {
  const key = createPublicKey({key: Buffer.from(spki, 'base64'), format: 'der', type: 'spki'});
  return verify('sha256', data, {key, dsaEncoding: 'ieee-p1363'}, signature);
};

const OPENERS: Record<string, () => Promise<unknown>> = {
  blocks: async () => expect(await isBlocked({...caller, site: {origin: 'https://blocked.example'}})).toBe(true),
  'card-events': async () => expect(await answerFor(caller)).toMatchObject({allowed: true}),
  async grants() {
    expect(await keysNamed({id: keyId})).toMatchObject([{certificates: held.certificates, temporary: false}]);
    const {secret} = read('indexeddb/grants.1.json')[ORIGIN].value[1];
    const mac = await signWith((await keysNamed({name: secret.name}))[0], 'HS256');
    expect(Buffer.from(mac)).toEqual(createHmac('sha256', bytesOf(secret.key)).update(data).digest());
  },
  async history() {
    const entry = {origin: ORIGIN, key: {id: keyId}, sha256: createHash('sha256').update(data).digest('hex')};
    expect(await call('own', 'watchHistory', null)).toMatchObject([entry]);
  },
  'imported-certificates': async () => expect((await importedBy(caller))(certificate)).toBe(true),
  'key-duties': async () => expect(await dutyConflict(keyId, 'decrypt')).toBe('has-signed'),
  async 'key-state'() {
    const [{id}] = await keysNamed({name: 'mac'});
    expect(await call('page', 'keyAttributes', {method: 'getItem', key: {id}, name: 'colour'})).toBe('blue');
    expect(await keysNamed({id: keyId})).toMatchObject([{algorithm: {name: 'ECDSA'}}]);
  },
  'opaque-files': async () => expect(await opaqueFilesAllowedBy(caller, {opaqueFileOrigins: []})).toBe('person'),
  'pending-keys': async () =>
    expect(await pendingKeysOf(ORIGIN)).toMatchObject([{publicKey: pending.publicKey, requestId: 7}]),
  settings: async () => expect(await call('own', 'watchSettings', null)).toMatchObject({keepHistory: false}),
  async 'site-keys'() {
    const [[mac], [pair]] = [await keysNamed({name: 'mac'}), await keysNamed({name: 'pair'})];
    const expected = createHmac('sha256', Buffer.alloc(32, 7)).update(data).digest();
    expect(Buffer.from(await signWith(mac, 'HS256'))).toEqual(expected);
    expect(holds(pair.publicKey.spki, await signWith(pair, 'ES256'))).toBe(true);
  },
};

test.for(Object.keys(OPENERS))('the stored %s open', (kind) => OPENERS[kind]!());

test('the software token signs, derives the same secret, and keeps its pending key', async () => {
  const host = new HostClient({CARDSIGN_HOME: HOME});
  onTestFinished(async () => void (await host.close()));
  const [token] = (await host.inventory()).tokens;
  expect(token!.keys).toMatchObject([{label: 'Sample Holder'}, {enrolment: {usage: 'sign'}, schemes: []}]);
  const access = {token: token!.id, pin: PIN, confirmedLastTry: false};
  const input = {scheme: 'ECDSA', hash: 'SHA-256', data: createHash('sha256').update(data).digest('base64')} as const;
  const [signature] = await host.sign({...access, publicKey: held.publicKey, inputs: [input]});
  expect(holds(held.publicKey, signature!)).toBe(true);
  const {secrets} = await host.call('deriveSecrets', {...access, origin: ORIGIN, wanted: token!.secrets!});
  expect(secrets).toEqual([read('indexeddb/grants.1.json')[ORIGIN].value[1].secret]);
});

test('the configuration and the policy open', async () => {
  vi.stubEnv('CARDSIGN_HOME', HOME);
  expect(await loadConfig(HERE)).toMatchObject({
    modules: [{path: join(HOME, 'first.so')}, {path: join(HOME, 'second.so'), parameters: 'flags=readOnly'}],
    excludeModules: ['CACKey'],
    caCertificates: [new Uint8Array(new X509Certificate(readFileSync(join(HOME, 'ca.pem'))).raw)],
    discovery: false,
    problems: [],
  });
  expect(v.parse(Policy, read('policy.json'))).toMatchObject(read('policy.json'));
});

test('every stored kind has a sample of its version, an opener and a row in the docs', () => {
  const sourceOf = (folder: string) =>
    readdirSync(join(ROOT, folder), {recursive: true, encoding: 'utf8'})
      .filter((path) => /\.tsx?$/.test(path))
      .map((path) => readFileSync(join(ROOT, folder, path), 'utf8'))
      .join('');
  const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match.slice(1).join('.'));

  const extension = ['background', 'extension', 'content'].map(sourceOf).join('');
  const kinds = found(extension, /lastingRecords<.*>\('([\w-]+)', (\d+)\)/g).sort();
  expect(kinds).toHaveLength(databases.size);
  expect(extension).not.toMatch(/\bstorage\.(local|sync)\.|localStorage|indexedDB/);
  expect(SAMPLES).toEqual(expect.arrayContaining(kinds.map((kind) => `${kind}.json`)));
  expect(Object.keys(OPENERS).sort()).toEqual(kinds.map((kind) => kind.split('.')[0]));
  const docs = readFileSync(join(ROOT, 'docs/storage.md'), 'utf8');
  expect(found(docs, /^\| `([\w-]+)` \| (\d+) \|/gm).sort()).toEqual(kinds);

  const versions = readdirSync(HOME).flatMap((file) => (file.endsWith('.json') ? read(`home/${file}`).version : []));
  expect(versions).toEqual(found(sourceOf('native-host'), /readVersionedFile\(/g).map(() => expect.any(Number)));
});
