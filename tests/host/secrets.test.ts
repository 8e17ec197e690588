import {execFileSync, execSync} from 'node:child_process';
import {mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {delimiter, join} from 'node:path';
import {afterAll, beforeAll, describe, expect, onTestFinished, test} from 'vitest';
import {decodeMasterSecret} from '../../native-host/cli/master-secret.ts';
import {runCardsign} from '../support/build.ts';
import {HostClient} from '../support/host-client.ts';
import {readPage, sample} from '../support/manual.ts';
import {cmac, deriveForSite} from '../support/provisioning.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const secret = Buffer.from(Array.from({length: 32}, (_, index) => index));
const hex = secret.toString('hex');
const origin = 'https://example.com';
const pin = '123456';

function expected(name, algorithm, others = {}) {
  const {key, uid} = deriveForSite({secret, name, origin, algorithm, ...others});
  return {name, algorithm, key: key.toString('base64'), uid};
}

async function connect(env) {
  const host = new HostClient(env);
  onTestFinished(() => host.close());
  const [token] = (await host.inventory()).tokens;
  async function derive(name, algorithms, others = {}) {
    const params = {token: token.id, pin, confirmedLastTry: false, origin, wanted: [{name, algorithms}], ...others};
    return (await host.call('deriveSecrets', params)).secrets;
  }
  return {token, derive};
}

test("the manual's vectors are those of OpenSSL and of its own sample", () => {
  const vectors = [
    ...readPage('docs/provisioning.md').text.matchAll(/^\| (HMAC|CMAC) \| `(.+)` \| `([\da-f]+)` \|$/gm),
  ];
  const plain = (output) => output.toString().replace(/[:\s]/g, '').toLowerCase();
  expect(vectors).toHaveLength(6);
  for (const [, mac, purpose, result] of vectors) {
    const options = [
      ...[`mac:${mac}`, mac === 'HMAC' ? 'digest:SHA256' : 'cipher:AES-256-CBC', `hexkey:${hex}`],
      ...[`salt:cardsign/v1/${purpose}`, `hexinfo:${Buffer.from(`AuthKey\0${origin}`).toString('hex')}`],
    ].flatMap((option) => ['-kdfopt', option]);
    expect(plain(execFileSync('openssl', ['kdf', '-keylen', `${result.length / 2}`, ...options, 'KBKDF']))).toBe(
      result,
    );
    const prf = mac === 'CMAC' ? cmac : undefined;
    const {key, uid} = deriveForSite({secret, name: 'AuthKey', origin, algorithm: purpose, prf});
    expect(purpose === 'uid' ? uid : key.toString('hex')).toBe(result);
  }
  expect(plain(execSync(sample('docs/provisioning.md#test-vectors', 'sh')))).toBe(vectors[0][3]);
});

test('a secret is read as people save it, and never in part', () => {
  const saved = [
    [`\ufeff${hex.toUpperCase()}\r\n`, 'hex'],
    [Buffer.from(`\ufeff${hex}\r\n`, 'utf16le'), 'hex'],
    [`${secret.toString('base64')}\n`, 'base64'],
    [secret.toString('base64url'), 'base64'],
    [secret, 'raw'],
  ];
  for (const [input, encoding] of saved) expect(decodeMasterSecret(Buffer.from(input), encoding)).toEqual(secret);
  for (const input of [`${hex}0`, `${hex}zz`, secret]) {
    expect(() => decodeMasterSecret(Buffer.from(input), 'hex')).toThrow('not hex');
  }
  expect(() => decodeMasterSecret(Buffer.from('0011'), 'hex')).toThrow('has 2 bytes');
});

describe('the software token', () => {
  const home = mkdtempSync(join(tmpdir(), 'cardsign-secrets-'));
  const env = {CARDSIGN_HOME: home, CARDSIGN_MODULES: delimiter};
  const stored = () => readFileSync(join(home, 'software-token.json'), 'utf8');
  const provision = (args, input = `${pin}\n`) => runCardsign(['provision', ...args], {env, input});
  let generated;

  beforeAll(async () => {
    writeFileSync(join(home, 'secret.bin'), secret);
    const results = await Promise.all([
      provision(['urn:corp:new', '--algorithm', 'HS512', '--generate']),
      provision(['AuthKey', '--algorithm', 'hmac'], `${hex}\n${pin}\n`),
      provision(['urn:corp:clé', '--algorithm', 'AES-GCM', '--file', join(home, 'secret.bin'), '--encoding', 'raw']),
    ]);
    expect(results).toMatchObject(Array(3).fill({status: 0, stderr: ''}));
    generated = Buffer.from(results[0].stdout.trim().split('\n').at(-1), 'hex');
  });
  afterAll(() => rmSync(home, {recursive: true}));

  test('gives the keys that a server computes, for the right PIN only', async () => {
    for (const encoding of ['hex', 'base64']) expect(stored()).not.toContain(secret.toString(encoding));
    const {derive} = await connect(env);
    const derived = await derive('*', ['HMAC-SHA-256', 'HMAC-SHA-512', 'AES-GCM']);
    expect(derived.toSorted((a, b) => a.name.localeCompare(b.name))).toEqual([
      expected('AuthKey', 'HMAC-SHA-256'),
      expected('urn:corp:clé', 'AES-GCM'),
      expected('urn:corp:new', 'HMAC-SHA-512', {secret: generated}),
    ]);
    await expect(derive('AuthKey', ['HMAC-SHA-256'], {pin: '654321'})).rejects.toMatchObject({reason: 'pin-incorrect'});
  });

  test('is left as it is by a command that fails', async () => {
    const before = stored();
    const failures = [
      [['AuthKey', '--algorithm', 'HMAC', '--generate'], 'exists already'],
      [['a*', '--algorithm', 'HMAC', '--generate'], 'name has'],
      [['Other', '--generate'], '--algorithm must be'],
      [['Other', '--algorithm', 'HMAC', '--generate'], 'PIN is incorrect', 'wrong\n'],
      [['Other', '--remove'], 'No secret is named'],
    ];
    expect(await Promise.all(failures.map(([args, , input]) => provision(args, input)))).toEqual(
      failures.map(([, cause]) => ({status: 1, stdout: '', stderr: expect.stringContaining(cause)})),
    );
    expect(stored()).toBe(before);
  });

  test('lists and removes secrets', async () => {
    expect((await provision(['--remove', 'urn:corp:new'])).status).toBe(0);
    const [list, keys] = await Promise.all([provision(['--list'], ''), runCardsign(['keys'], {env})]);
    expect(list.stdout.trim().split('\n').sort()).toEqual(['AuthKey (HMAC-SHA-256)', 'urn:corp:clé (AES-GCM)']);
    expect(keys.stdout).toMatch(/AuthKey\n +Secret: .*HMAC-SHA-256/);
  });
});

test('a PKCS#11 token derives from keys that it never gives up, also from private ones', async () => {
  const hsm = await createSoftHsm([
    {label: 'AuthKey', secret: {value: secret, type: 'generic'}},
    {label: 'urn:corp:aes', secret: {value: secret, type: 'AES', isPrivate: true}},
    {label: 'Twin', secret: {value: secret, type: 'generic', isPrivate: true}},
    {label: 'Twin', secret: {value: secret.toReversed(), type: 'generic', isPrivate: true}},
  ]);
  onTestFinished(() => hsm.remove());
  const {token, derive} = await connect(hsm.env);
  expect(token).toMatchObject({secrets: [{name: 'AuthKey'}], mayHideSecrets: true});

  expect(await derive('AuthKey', ['HMAC-SHA-384'])).toEqual([expected('AuthKey', 'HMAC-SHA-384')]);
  expect(await derive('urn:*', ['AES-CBC', 'AES-GCM'])).toEqual([expected('urn:corp:aes', 'AES-GCM', {prf: cmac})]);
  expect(await derive('urn:*', ['HMAC-SHA-256'])).toEqual([]);
  expect(await derive('Auth', ['HMAC-SHA-256'])).toEqual([]);
  await expect(derive('Twin', ['HKDF'])).rejects.toThrow('Several secrets');
  await expect(derive('AuthKey', ['HKDF'], {pin: '654321'})).rejects.toMatchObject({reason: 'pin-incorrect'});
});
