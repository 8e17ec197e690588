import {constants, createHash, createPublicKey, generateKeyPairSync, verify} from 'node:crypto';
import {mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {afterAll, beforeAll, beforeEach, describe, expect, test, vi} from 'vitest';
import {pairCredentials} from '../../native-host/software-token/credentials.ts';
import {importCredentials} from '../../native-host/software-token/import.ts';
import {createSoftwareTokenProvider} from '../../native-host/software-token/provider.ts';
import {nextRsaKey} from '../support/rsa-keys.ts';

// Half a second for each PIN would be most of this file's time. cli-keys.test.ts pays the full cost.
vi.mock('node:crypto', async (importOriginal) => {
  const crypto = await importOriginal<typeof import('node:crypto')>();
  const scrypt = (pin, salt, length, options, done) =>
    crypto.scrypt(pin, salt, length, {...options, N: options.N / 128}, done);
  return {...crypto, scrypt};
});

const PIN = 'gr\u00fcn 1234';
const MESSAGE = Buffer.from('I agree.');
const HASHES = ['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'];
const KEYS = {
  rsa: (await nextRsaKey(2048)).privateKey,
  // Its PSS encoding is a byte shorter than its modulus.
  rsa1537: (await nextRsaKey(1537)).privateKey,
  p256: generateKeyPairSync('ec', {namedCurve: 'P-256'}).privateKey,
  p384: generateKeyPairSync('ec', {namedCurve: 'P-384'}).privateKey,
  p521: generateKeyPairSync('ec', {namedCurve: 'P-521'}).privateKey,
  ed25519: generateKeyPairSync('ed25519').privateKey,
};

const folder = mkdtempSync(join(tmpdir(), 'cardsign-token-'));
const home = join(folder, 'home');
const path = join(home, 'software-token.json');
const provider = createSoftwareTokenProvider();
let original;

function store(keys, pin = PIN) {
  const named = Object.entries(keys).map(([name, privateKey]) => ({name, privateKey}));
  return importCredentials(pairCredentials({keys: named, certificates: []}), pin);
}

function newKey() {
  return generateKeyPairSync('ed25519').privateKey;
}

function digestInput(scheme, hash) {
  return {scheme, hash, data: createHash(hash).update(MESSAGE).digest('base64')};
}

async function sign(label, inputs, overrides = {}, listener = {}) {
  const [token] = await provider.list();
  const {publicKey} = token.keys.find((key) => key.label === label);
  const signatures = [];
  await provider.perform(
    'sign',
    {token: token.id, publicKey, pin: PIN, confirmedLastTry: false, inputs, ...overrides},
    {
      signal: new AbortController().signal,
      sendUpdate: ({index, signature}) => (signatures[index] = Buffer.from(signature, 'base64')),
      ...listener,
    },
  );
  return signatures;
}

function edit(change) {
  const file = JSON.parse(original);
  change(file);
  return JSON.stringify(file);
}

beforeAll(async () => {
  vi.stubEnv('CARDSIGN_HOME', home);
  await store(KEYS);
  original = readFileSync(path, 'utf8');
});
beforeEach(() => writeFileSync(path, original));
afterAll(() => {
  vi.unstubAllEnvs();
  rmSync(folder, {recursive: true});
});

describe('signing', () => {
  const pss = {padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST};
  const rawEcdsa = {dsaEncoding: 'ieee-p1363'};

  test.each([
    ['rsa', 'RSASSA-PKCS1-v1_5', {}],
    ['rsa', 'RSA-PSS', pss],
    ['rsa1537', 'RSA-PSS', pss],
    ['p256', 'ECDSA', rawEcdsa],
    ['p384', 'ECDSA', rawEcdsa],
    ['p521', 'ECDSA', rawEcdsa],
  ])('%s signs digests of every hash with %s, and OpenSSL agrees', async (label, scheme, options) => {
    const inputs = HASHES.map((hash) => digestInput(scheme, hash));
    const signatures = await sign(label, inputs);
    const key = {key: createPublicKey(KEYS[label]), ...options};
    expect(HASHES.filter((hash, index) => verify(hash, MESSAGE, key, signatures[index]))).toEqual(HASHES);
  });

  test('Ed25519 signs the message, however the accent in the PIN is composed', async () => {
    const inputs = [{scheme: 'Ed25519', data: MESSAGE.toString('base64')}];
    const [signature] = await sign('ed25519', inputs, {pin: PIN.normalize('NFD')});
    expect(verify(null, MESSAGE, KEYS.ed25519, signature)).toBe(true);
  });

  const good = digestInput('ECDSA', 'SHA-256');
  test.each([
    ['a wrong PIN', 'pin-incorrect', {pin: '654321'}],
    ['a short PIN', 'pin-length', {pin: '1'}],
    ['no PIN', 'pin-length', {pin: null}],
    ['another token', 'card-changed', {token: 'software:other'}],
    ['another key', 'card-changed', {publicKey: 'AAAA'}],
    ['another scheme', 'unsupported-algorithm', {inputs: [good, digestInput('RSA-PSS', 'SHA-256')]}],
    ['a digest of the wrong length', 'invalid-argument', {inputs: [good, {...good, hash: 'SHA-384'}]}],
  ])('%s fails with %s and signs nothing', async (_, reason, overrides) => {
    const sendUpdate = vi.fn();
    await expect(sign('p256', [good], overrides, {sendUpdate})).rejects.toMatchObject({reason});
    expect(sendUpdate).not.toHaveBeenCalled();
  });

  test('a cancellation stops a batch', async () => {
    const controller = new AbortController();
    const listener = {signal: controller.signal, sendUpdate: vi.fn(() => controller.abort())};
    await expect(sign('p256', [good, good], {}, listener)).rejects.toMatchObject({reason: 'aborted'});
    expect(listener.sendUpdate).toHaveBeenCalledOnce();
  });

  test('a private key moved under another public key does not sign', async () => {
    const swapped = edit(({keys}) => (keys[2].privateKey = keys[3].privateKey));
    writeFileSync(path, swapped);
    await expect(sign('p256', [good])).rejects.toThrow(/"p256".*damaged/);
  });
});

describe('storage', () => {
  test('only the owner can read the token, and it holds no key in the clear', () => {
    expect([home, path].map((name) => statSync(name).mode & 0o777)).toEqual([0o700, 0o600]);
    const {keys} = JSON.parse(original);
    const stored = Buffer.concat(keys.map((key) => Buffer.from(key.privateKey.ciphertext, 'base64')));
    for (const key of Object.values(KEYS)) {
      expect(stored.includes(Buffer.from(key.export({format: 'jwk'}).d, 'base64url'))).toBe(false);
    }
  });

  test('with no file the token is blank', async () => {
    rmSync(path);
    expect(await provider.list()).toMatchObject([{id: 'software:blank', keys: []}]);
  });

  test('a key is never replaced', async () => {
    expect(await store({renamed: KEYS.rsa})).toEqual([{label: 'rsa', change: 'none'}]);
    expect(readFileSync(path, 'utf8')).toBe(original);
  });

  test('a wrong PIN changes nothing', async () => {
    await expect(store({extra: newKey()}, 'another PIN')).rejects.toMatchObject({reason: 'pin-incorrect'});
    expect(readFileSync(path, 'utf8')).toBe(original);
    expect(readdirSync(home)).toEqual(['software-token.json']);
  });

  test.each([
    ['cut short', () => original.slice(0, 200), /not valid JSON/],
    ['empty', () => '', /not valid JSON/],
    ['of a newer version', () => edit((file) => (file.version = 2)), /newer Cardsign/],
    ['asking for too much memory', () => edit((file) => (file.kdf.logN = 40)), /kdf\.logN/],
  ])('a file that is %s is reported and left alone', async (_, content, message) => {
    writeFileSync(path, content());
    await expect(provider.list()).rejects.toThrow(message);
    await expect(store({extra: newKey()})).rejects.toThrow(message);
    expect(readFileSync(path, 'utf8')).toBe(content());
  });

  test('a write takes over a stale lock, and keeps members that it does not know', async () => {
    const extended = edit((file) => (file.later = ['kept']));
    writeFileSync(path, extended);
    mkdirSync(`${path}.lock`);
    utimesSync(`${path}.lock`, new Date(0), new Date(0));
    expect(await store({extra: newKey()})).toEqual([{label: 'extra', change: 'added'}]);
    expect(JSON.parse(readFileSync(path, 'utf8')).later).toEqual(['kept']);
    expect(readdirSync(home)).toEqual(['software-token.json']);
  });
});

test('a new PIN replaces the old, and a failed change leaves the file as it was', async () => {
  const [token] = await provider.list();
  const listener = {signal: new AbortController().signal, sendUpdate: vi.fn()};
  const change = (pin, newPin) =>
    provider.perform('changePin', {token: token.id, pin, newPin, confirmedLastTry: false}, listener);
  const before = readFileSync(path);
  await expect(change(PIN, '1')).rejects.toMatchObject({reason: 'pin-length'});
  expect(readFileSync(path)).toEqual(before);
  await change(PIN, 'new PIN');
  await expect(change(PIN, 'other')).rejects.toMatchObject({reason: 'pin-incorrect'});
  expect(await sign('p256', [digestInput('ECDSA', 'SHA-256')], {pin: 'new PIN'})).toHaveLength(1);
});
