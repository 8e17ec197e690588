// The table in docs/cards.md: each card through each real module and the built host.
import {execFileSync} from 'node:child_process';
import {constants, createHash, verify} from 'node:crypto';
import {appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {delimiter, join} from 'node:path';
import {afterAll, afterEach, beforeAll, expect, onTestFinished, test} from 'vitest';
import {createNssDatabase} from '../support/card/nss.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {HostClient} from '../support/host-client.ts';
import {installedModule} from '../support/installed-module.ts';
import {issue, pivCredentials} from '../support/pki.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const MESSAGE = Buffer.from('I agree.');
const MODULES = {
  OpenSC: installedModule('opensc-pkcs11.so'),
  ykcs11: installedModule('libykcs11.so.2'),
  CACKey: installedModule('pkcs11/libcackey.so'),
  proxy: installedModule('p11-kit-proxy.so'),
};
const folder = mkdtempSync(join(tmpdir(), 'cardsign-middleware-'));
const [piv, rsa3072, p256, p384, ...cac] = await Promise.all([
  pivCredentials(),
  ...['rsa3072', 'p256', 'p384'].map((key) => issue({key})),
  ...['One', 'Two', 'Three'].map((commonName) => issue({commonName})),
]);
const KEYS = {rsa2048: piv['9c'], rsa3072, p256, p384};
let rig, host;

beforeAll(async () => {
  [rig] = await Promise.all([startCardRig({readerName: 'Yubico Virtual'}), createNssDatabase(folder, cac)]);
}, 60_000);
afterEach(() => host.close());
afterAll(async () => {
  await rig.stop();
  rmSync(folder, {recursive: true});
});

const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const spkiOf = ({publicKey}) => base64(publicKey.export({type: 'spki', format: 'der'}));
const keyOf = (token, credential) => token.keys.find(({publicKey}) => publicKey === spkiOf(credential));

function connect(names, env = {}) {
  const paths = names.map((name) => MODULES[name]).join(delimiter);
  // The proxy also loads SoftHSM, which must not see the machine's tokens.
  host = new HostClient({...rig.env, SOFTHSM2_CONF: join(folder, 'absent'), CARDSIGN_MODULES: paths, ...env});
  return host.inventory();
}

async function insert(contents, reader = 0) {
  const card = new PivCard(contents, {yubiKey: true});
  await rig.insert(card, reader);
  return card;
}

/** One request with every scheme that the key is listed with. */
function sign(token, credential, pin = '123456') {
  const data = createHash('sha256').update(MESSAGE).digest('base64');
  const inputs = keyOf(token, credential).schemes.map((scheme) => ({scheme, hash: 'SHA-256', data}));
  return host.sign({token: token.id, publicKey: spkiOf(credential), pin, confirmedLastTry: false, inputs});
}

async function expectSignatures(token, credential) {
  const signatures = await sign(token, credential);
  for (const [index, scheme] of keyOf(token, credential).schemes.entries()) {
    const pss = scheme === 'RSA-PSS' && {padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32};
    const key = {key: credential.publicKey, dsaEncoding: 'ieee-p1363', ...pss};
    expect(verify('sha256', MESSAGE, key, signatures[index]), scheme).toBe(true);
  }
}

const refuses = (token, credential) =>
  expect(sign(token, credential, '000000')).rejects.toMatchObject({reason: 'pin-incorrect'});

test.each([
  ...Object.keys(KEYS).map((key) => [key, 'OpenSC']),
  // ykcs11 2.2 predates RSA-3072.
  ...['rsa2048', 'p256', 'p384'].map((key) => [key, 'ykcs11']),
  ['rsa2048', 'CACKey'],
  ['rsa2048', 'proxy'],
])('PIV %s signs through %s, and a wrong PIN costs one try', async (key, module) => {
  const card = await insert({'9c': KEYS[key]});
  const {tokens} = await connect([module]);
  expect(tokens).toHaveLength(1);
  await expectSignatures(tokens[0], KEYS[key]);
  await refuses(tokens[0], KEYS[key]);
  expect(card.triesLeft).toBe(2);
});

test.each(['OpenSC', 'ykcs11', 'CACKey'])('%s shows the slots, and a renewal at once', async (module) => {
  await insert({...piv, f9: cac[0]});
  const {tokens} = await connect([module]);
  const roles = ['authentication', 'signature', 'key-management', 'card-authentication'];
  // CACKey does not read 9E.
  expect(tokens[0].keys.map(({role}) => role).sort()).toEqual(roles.slice(0, module === 'CACKey' ? 3 : 4).sort());
  expect(keyOf(tokens[0], piv['9d']).schemes).toEqual([]);
  const renewed = await issue({key: piv['9c'].privateKey});
  const watch = host.start('watch', {});
  await rig.remove();
  await watch.until((found) => found.tokens.length === 0);
  await insert({'9a': {certificate: Buffer.from('3003020101', 'hex')}, '9c': renewed});
  const {tokens: after} = await host.inventory(({tokens: [token]}) => !!token && !keyOf(token, piv['9a']));
  expect(keyOf(after[0], renewed).certificates).toEqual([base64(renewed.certificate)]);
});

test('two cards seen through four modules appear once each, and keep their first ids', async () => {
  const cards = [await insert(piv), await insert({'9c': cac[0]}, 1)];
  try {
    const {tokens, caCertificates} = await connect(['CACKey', 'proxy', 'ykcs11', 'OpenSC']);
    expect(tokens.map(({label}) => label).sort()).toEqual(['One', 'Test Cardholder']);
    expect(caCertificates.length).toBeGreaterThan(30);
    const shown = host.replies.flatMap(({update}) => update?.tokens.map(({id}) => id) ?? []);
    expect(new Set(shown).size).toBe(2);
    const second = tokens.find(({label}) => label === 'One');
    await expectSignatures(second, cac[0]);
    await refuses(second, cac[0]);
    expect(cards.map(({triesLeft}) => triesLeft)).toEqual([3, 2]);
  } finally {
    await rig.remove(1);
  }
});

test("libcacard's CAC signs through OpenSC, whatever becomes of CACKey, and gets a wrong PIN once", async () => {
  const pinsSent = await rig.insertCac(folder);
  await connect(['OpenSC', 'CACKey']);
  // On a busy machine a module may first be reported as late.
  const {tokens, problems} = await host.inventory(
    (found) => found.complete && found.problems.every(({kind}) => kind !== 'unresponsive'),
  );
  expect(problems).toMatchObject([{provider: 'CACKey', kind: 'crashed'}]);
  expect(tokens).toMatchObject([{keys: {length: 3}}]);
  await expect(sign(tokens[0], cac[0], '000000')).rejects.toThrow();
  await expect.poll(pinsSent).toBe(1);
  await expectSignatures(tokens[0], cac[0]);
});

test('NSS softokn signs, given its folder as parameters', async () => {
  const home = join(folder, 'home');
  const parameters = `configdir='sql:${folder}' flags=readOnly`;
  const modules = [{path: installedModule('libsoftokn3.so'), parameters}];
  mkdirSync(home);
  writeFileSync(join(home, 'config.json'), JSON.stringify({modules, discovery: false}));
  const {tokens, problems} = await connect([], {CARDSIGN_MODULES: undefined, CARDSIGN_HOME: home});
  expect([tokens.length, problems]).toEqual([1, []]);
  await expectSignatures(tokens[0], cac[1]);
  await refuses(tokens[0], cac[1]);
});

test('SoftHSM shows a bare key, a certificate added meanwhile, and does PSS as raw RSA if it must', async () => {
  const hsm = await createSoftHsm([p256, {privateKey: p384.privateKey}, cac[0]]);
  onTestFinished(hsm.remove);
  appendFileSync(hsm.env.SOFTHSM2_CONF, 'slots.mechanisms = CKM_RSA_X_509,CKM_ECDSA\n');
  await connect([], hsm.env);

  const file = join(folder, 'renewed');
  writeFileSync(file, (await issue({key: p256.privateKey})).certificate);
  const write = ['--module', hsm.env.CARDSIGN_MODULES, '--write-object', file, '--type', 'cert', '--id', '01'];
  execFileSync('pkcs11-tool', write, {env: {...process.env, ...hsm.env}, stdio: 'ignore'});
  const [token] = (await host.inventory()).tokens;
  expect([p256, p384].map((credential) => keyOf(token, credential).certificates.length)).toEqual([2, 0]);
  expect(keyOf(token, cac[0]).schemes).toEqual(['RSA-PSS']);
  for (const credential of [p256, p384, cac[0]]) await expectSignatures(token, credential);
  await refuses(token, p256);
});
