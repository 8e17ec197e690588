// Decryption and key agreement in the real host, against what OpenSSL (through Node) encrypts and derives.
import {constants, createECDH, publicEncrypt, randomBytes} from 'node:crypto';
import {appendFileSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {afterAll, afterEach, beforeAll, expect, onTestFinished, test} from 'vitest';
import {runCardsign} from '../support/build.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {HostClient} from '../support/host-client.ts';
import {installedModule} from '../support/installed-module.ts';
import {issue, toPkcs12} from '../support/pki.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const PIN = '123456';
const MESSAGE = Buffer.from('\0\x01 begins like padding');
const HASHES = ['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'];
const MODULES = {OpenSC: 'opensc-pkcs11.so', ykcs11: 'libykcs11.so.2', CACKey: 'pkcs11/libcackey.so'};
const [rsa, p256, p384, p521, signer] = await Promise.all([
  issue({keyUsage: ['keyEncipherment']}),
  // OpenSC takes what a key may do from its certificate.
  ...['p256', 'p384', 'p521'].map((key) => issue({key, keyUsage: ['keyAgreement']})),
  issue({key: 'p256'}),
]);
let rig, host;

beforeAll(async () => {
  rig = await startCardRig({readerName: 'Yubico Virtual'});
}, 60_000);
afterEach(() => host.close());
afterAll(() => rig.stop());

const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const spkiOf = ({publicKey}) => base64(publicKey.export({type: 'spki', format: 'der'}));
const encrypt = (oaepHash, oaepLabel, message = MESSAGE) =>
  publicEncrypt({key: rsa.publicKey, oaepHash, oaepLabel}, message);

async function connect(env) {
  host = new HostClient(env);
  const [token] = (await host.inventory()).tokens;
  const call = (method, credential, params) =>
    host.start(method, {token: token.id, publicKey: spkiOf(credential), pin: PIN, confirmedLastTry: false, ...params})
      .result;
  return {
    schemesOf: (credential) => token.keys.find(({publicKey}) => publicKey === spkiOf(credential)).encryption,
    decrypt: (ciphertext, hash, more) => call('decrypt', rsa, {ciphertext: base64(ciphertext), hash, ...more}),
    derive: (credential, point, more) => call('derive', credential, {point: base64(point), ...more}),
  };
}

async function connectCard(module, contents) {
  const card = new PivCard(contents, {yubiKey: true});
  await rig.insert(card);
  return {card, ...(await connect({...rig.env, CARDSIGN_MODULES: installedModule(MODULES[module])}))};
}

async function expectDecryption({decrypt, schemesOf}, hashes = HASHES) {
  expect(schemesOf(rsa)).toEqual(['RSA-OAEP']);
  for (const hash of hashes) {
    const label = Buffer.from(hash === 'SHA-256' ? '' : `label of ${hash}`);
    expect(await decrypt(encrypt(hash, label), hash, {label: base64(label)})).toEqual({plaintext: base64(MESSAGE)});
  }
}

async function expectOneFailure({decrypt}) {
  const faults = [
    encrypt('SHA-256', Buffer.from('another label')),
    encrypt('SHA-1'),
    publicEncrypt({key: rsa.publicKey, padding: constants.RSA_PKCS1_PADDING}, MESSAGE),
    publicEncrypt({key: rsa.publicKey, padding: constants.RSA_NO_PADDING}, Buffer.alloc(256, 1)),
    Buffer.alloc(256, 0xff),
    Buffer.alloc(256),
    randomBytes(255),
  ];
  for (const fault of faults) expect(await decrypt(fault, 'SHA-256')).toEqual({plaintext: null});
}

async function expectAgreement({derive, schemesOf}, credential) {
  expect(schemesOf(credential)).toEqual(['ECDH']);
  const {x, y} = credential.publicKey.export({format: 'jwk'});
  const own = Buffer.concat([Buffer.of(4), Buffer.from(x, 'base64url'), Buffer.from(y, 'base64url')]);
  const peer = createECDH(credential.publicKey.asymmetricKeyDetails.namedCurve);
  // A secret that begins with a zero keeps its length.
  do peer.setPrivateKey(randomBytes(24));
  while (peer.computeSecret(own)[0] !== 0);
  const point = peer.getPublicKey();
  expect(await derive(credential, point)).toEqual({secret: base64(peer.computeSecret(own))});

  const offCurve = point.map((byte, index) => (index === point.length - 1 ? byte ^ 1 : byte));
  for (const bad of [offCurve, Buffer.of(0), peer.getPublicKey(null, 'compressed')]) {
    await expect(derive(credential, bad, {pin: '000000'})).rejects.toMatchObject({reason: 'invalid-argument'});
  }
}

test.each(['OpenSC', 'ykcs11'])('slot 9D decrypts through %s, under the rules of the PIN', async (module) => {
  const token = await connectCard(module, {'9c': signer, '9d': rsa});
  await expectDecryption(token);
  await expectOneFailure(token);
  expect(await token.decrypt(encrypt('SHA-256', undefined, Buffer.of()), 'SHA-256')).toEqual({plaintext: ''});

  const attempt = (more) => token.decrypt(encrypt('SHA-256'), 'SHA-256', more);
  for (const triesLeft of [2, 1]) {
    await expect(attempt({pin: '000000'})).rejects.toMatchObject({reason: 'pin-incorrect'});
    expect(token.card.triesLeft).toBe(triesLeft);
  }
  if (module === 'OpenSC') await expect(attempt()).rejects.toMatchObject({reason: 'pin-last-try'});
  expect(await attempt({confirmedLastTry: true})).toEqual({plaintext: base64(MESSAGE)});
});

test.each([
  ['OpenSC', 'P-256', p256],
  ['OpenSC', 'P-384', p384],
  ['ykcs11', 'P-256', p256],
])('slot 9D agrees through %s on %s, and slot 9C does not', async (module, _, credential) => {
  const token = await connectCard(module, {'9c': signer, '9d': credential});
  await expectAgreement(token, credential);
  expect([token.schemesOf(signer), token.card.triesLeft]).toEqual([[], 3]);
  await expect(token.derive(signer, Buffer.of(4))).rejects.toMatchObject({reason: 'unsupported-algorithm'});
});

test('CACKey, which has only PKCS#1 v1.5, is not used to decrypt', async () => {
  const {schemesOf, decrypt} = await connectCard('CACKey', {'9d': rsa});
  expect(schemesOf(rsa)).toEqual([]);
  await expect(decrypt(encrypt('SHA-1'), 'SHA-1')).rejects.toMatchObject({reason: 'unsupported-algorithm'});
});

test('SoftHSM decrypts raw, and with its own OAEP where that is all it offers', async () => {
  const softHsm = await createSoftHsm([rsa]);
  onTestFinished(softHsm.remove);
  const raw = await connect(softHsm.env);
  await expectDecryption(raw);
  await expectOneFailure(raw);
  await host.close();

  appendFileSync(softHsm.env.SOFTHSM2_CONF, 'slots.mechanisms = CKM_RSA_PKCS_OAEP\n');
  const {decrypt} = await connect(softHsm.env);
  expect(await decrypt(encrypt('SHA-1'), 'SHA-1')).toEqual({plaintext: base64(MESSAGE)});
  expect(await decrypt(encrypt('SHA-256'), 'SHA-1')).toEqual({plaintext: null});
  await expect(decrypt(encrypt('SHA-256'), 'SHA-256')).rejects.toMatchObject({reason: 'unsupported-algorithm'});
});

test('SoftHSM agrees, given a key that may', async () => {
  const softHsm = await createSoftHsm([{...p521, derives: true}]);
  onTestFinished(softHsm.remove);
  await expectAgreement(await connect(softHsm.env), p521);
});

test('the software token decrypts and agrees', async () => {
  const home = mkdtempSync(join(tmpdir(), 'cardsign-encryption-'));
  onTestFinished(() => rmSync(home, {recursive: true}));
  const env = {CARDSIGN_HOME: home, CARDSIGN_MODULES: ''};
  for (const credential of [rsa, p384]) {
    const file = join(home, 'credential.p12');
    writeFileSync(file, toPkcs12(credential, 'password'));
    expect((await runCardsign(['import', file], {env, input: `password\n${PIN}\n${PIN}\n`})).status).toBe(0);
  }
  const token = await connect(env);
  await expectDecryption(token, ['SHA-384']);
  await expectAgreement(token, p384);
  expect(await token.decrypt(encrypt('SHA-1'), 'SHA-256')).toEqual({plaintext: null});
  await expect(token.decrypt(encrypt('SHA-1'), 'SHA-1', {pin: '000000'})).rejects.toMatchObject({
    reason: 'pin-incorrect',
  });
});
