// Enrolment through the built host, on each kind of token that can be written to.
import {execFileSync} from 'node:child_process';
import {constants, createHash, createPublicKey, publicEncrypt, randomBytes, verify} from 'node:crypto';
import {mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import fc from 'fast-check';
import {afterAll, beforeAll, describe, expect, onTestFinished, test} from 'vitest';
import {listCandidates} from '../../core/keys/candidates.ts';
import {decodePkcs1} from '../../native-host/tokens/pkcs1.ts';
import {runCardsign} from '../support/build.ts';
import {createNssDatabase} from '../support/card/nss.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {HostClient} from '../support/host-client.ts';
import {installedModule} from '../support/installed-module.ts';
import {intermediate, issue, pivCredentials, root, toPem} from '../support/pki.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const PIN = '123456';
const PASSWORD = 'gr\u00fcne Wiese';
const MESSAGE = Buffer.from('I agree.');
const DIGEST = {hash: 'SHA-256', data: createHash('sha256').update(MESSAGE).digest('base64')} as const;
const EC = {type: 'EC', curve: 'P-256', label: 'New key', usage: 'sign', exportable: false} as const;
const RSA = {type: 'RSA', bits: 2048, label: 'New key', usage: 'encrypt', exportable: true} as const;
const folder = mkdtempSync(join(tmpdir(), 'cardsign-enrolment-'));
const [archive, stranger] = await Promise.all([issue(), issue({key: 'p256'})]);
afterAll(() => rmSync(folder, {recursive: true}));

const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const bytesOf = (text) => Buffer.from(text, 'base64');
const spkiOf = (key) => base64(createPublicKey(key).export({type: 'spki', format: 'der'}));
const keyOf = (spki) => createPublicKey({key: bytesOf(spki), type: 'spki', format: 'der'});
const write = (name, data) => writeFileSync(join(folder, name), data);
const run = (program, args, input?) => execFileSync(program, args.split(' '), {cwd: folder, input, stdio: 'pipe'});
const failsWith = (call, reason) => expect(call).rejects.toMatchObject({reason});

write('ca.pem', toPem(intermediate.certificate) + intermediate.privateKey.export({type: 'pkcs8', format: 'pem'}));
write('archive.pem', archive.privateKey.export({type: 'pkcs8', format: 'pem'}));
write('password', PASSWORD);

function certify(publicKey) {
  write('public.pem', keyOf(publicKey).export({type: 'spki', format: 'pem'}));
  return base64(run('openssl', 'x509 -new -subj /CN=Ada -force_pubkey public.pem -CA ca.pem -outform DER'));
}

// Half a second for each PIN would be a third of this file's time. cli-keys.test.ts pays the full cost.
write(
  'quick-scrypt.cjs',
  `const crypto = require('node:crypto'), {scrypt} = crypto;
  crypto.scrypt = (pin, salt, length, options, done) => scrypt(pin, salt, length, {...options, N: options.N / 128}, done);`,
);

function homeFor(name, config = {}) {
  const home = join(folder, name);
  mkdirSync(home);
  writeFileSync(join(home, 'config.json'), JSON.stringify({discovery: false, ...config}));
  return {CARDSIGN_HOME: home, CARDSIGN_MODULES: undefined, NODE_OPTIONS: `-r "${folder}/quick-scrypt.cjs"`};
}

/** A Rand whose sender is the DNS name "ca". */
function challengeFor(
  publicKey,
  integer,
  rand = [0x30, integer.length + 6, 2, integer.length, ...integer, 0x82, 2, 99, 97],
) {
  const ciphertext = publicEncrypt({key: keyOf(publicKey), padding: constants.RSA_PKCS1_PADDING}, Buffer.from(rand));
  return {hash: 'SHA-1', witness: createHash('sha1').update(integer).digest('base64'), ciphertext: base64(ciphertext)};
}

const TOKENS = {
  'the software token': () => homeFor('software'),
  async SoftHSM() {
    const hsm = await createSoftHsm([]);
    return {...homeFor('softhsm'), ...hsm.env, remove: hsm.remove};
  },
  async NSS() {
    await createNssDatabase(folder, []);
    const modules = [{path: installedModule('libsoftokn3.so'), parameters: `configdir='sql:${folder}'`}];
    return homeFor('nss', {modules});
  },
};

describe.each(Object.keys(TOKENS))('on %s', (name) => {
  let host, env, remove, token, signing, encrypting, spare;
  const call = (method, params) => host.call(method, {token, pin: PIN, confirmedLastTry: false, ...params});
  const listed = async () => (await host.inventory()).tokens.find(({id}) => id === token);
  const listedKey = async (publicKey) => (await listed()).keys.find((key) => key.publicKey === publicKey);
  /** The wrong PIN shows that the request was refused before the PIN was tried. */
  const refuses = (method, params, reason) => failsWith(call(method, {...params, pin: '000000'}), reason);

  beforeAll(async () => {
    ({remove, ...env} = await TOKENS[name]());
    host = new HostClient(env);
    const {tokens, blankToken} = await host.inventory();
    token = (tokens[0] ?? blankToken).id;
    const made = await call('generateKeys', {keys: [{...EC, exportable: true}, RSA, {...EC, curve: 'P-384'}]});
    [signing, encrypting, spare] = made.publicKeys;
    token = made.createdToken ?? token;
    // The keys must be stored by the time of the answer.
    process.kill(host.pid, 'SIGKILL');
    await host.close();
    host = new HostClient(env);
  }, 60_000);
  afterAll(async () => {
    await host.close();
    remove?.();
  });

  test('new keys outlive the host, and are pending: they prove possession and do nothing else', async () => {
    const inventory = await host.inventory();
    expect(inventory.tokens).toMatchObject([{id: token, keys: {length: 3}, writable: {exports: true}}]);
    expect(await listedKey(encrypting)).toMatchObject({enrolment: {usage: 'encrypt', exportable: true}});
    expect(await listCandidates(inventory)).toEqual([]);
    await refuses('sign', {publicKey: signing, inputs: [{scheme: 'ECDSA', ...DIGEST}]}, 'unsupported-algorithm');
    await refuses('decrypt', {publicKey: encrypting, hash: 'SHA-1', ciphertext: ''}, 'unsupported-algorithm');

    const inputs = [
      {publicKey: spare, scheme: 'ECDSA', ...DIGEST},
      {publicKey: encrypting, scheme: 'RSASSA-PKCS1-v1_5', ...DIGEST},
    ];
    const {signatures} = await call('provePossession', {inputs});
    for (const [index, {publicKey}] of inputs.entries()) {
      const key = {key: keyOf(publicKey), dsaEncoding: 'ieee-p1363'} as const;
      expect(verify('sha256', MESSAGE, key, bytesOf(signatures[index]))).toBe(true);
    }
  });

  test('a weak key or a wrong PIN makes nothing', async () => {
    await refuses('generateKeys', {keys: [EC, {...RSA, bits: 1024}]}, 'unsupported-algorithm');
    await refuses('generateKeys', {keys: [EC]}, 'pin-incorrect');
    expect((await listed()).keys).toHaveLength(3);
  });

  test('a challenge is answered only if its witness matches, and all faults look alike', async () => {
    const integer = Buffer.from('0123456789abcdef', 'hex');
    const good = challengeFor(encrypting, integer);
    const answer = (...challenges) => call('answerChallenges', {publicKeys: [signing, encrypting], challenges});
    expect(await answer(good)).toEqual({answers: [base64(integer)]});
    const faults = [
      {...good, witness: base64(randomBytes(20))},
      {...good, ciphertext: base64(Buffer.alloc(256, 1))},
      {...good, ciphertext: 'AAAA'},
      challengeFor(encrypting, integer, [...integer]),
    ];
    for (const fault of faults) expect(await answer(good, fault)).toEqual({answers: null});
  });

  test('OpenSSL recovers an escrowed key, which only an encryption key can be', async () => {
    const certificate = base64(archive.certificate);
    await refuses('escrowKeys', {publicKeys: [signing], certificate}, 'key-mismatch');
    const ecAuthority = {publicKeys: [encrypting], certificate: base64(stranger.certificate)};
    await refuses('escrowKeys', ecAuthority, 'unsupported-algorithm');
    const [{wrappedKey, iv, ciphertext}] = (await call('escrowKeys', {publicKeys: [encrypting], certificate})).keys;
    const secret = run('openssl', 'pkeyutl -decrypt -inkey archive.pem', bytesOf(wrappedKey)).toString('hex');
    const key = run('openssl', `aes-256-cbc -d -K ${secret} -iv ${bytesOf(iv).toString('hex')}`, bytesOf(ciphertext));
    expect(spkiOf(run('openssl', 'pkey -inform DER', key))).toBe(encrypting);
  });

  test('certificates are stored once beside their keys, which then do what they were made for', async () => {
    const foreign = [{certificate: base64(stranger.certificate), nickname: 'Eve'}];
    await refuses('storeCertificates', {certificates: foreign, caCertificates: []}, 'key-unavailable');
    const certificates = [signing, encrypting].map((key) => ({certificate: certify(key), nickname: 'Ada\u2019s ID'}));
    const authorities = [intermediate, root].map(({certificate}) => base64(certificate));
    const caCertificates = [...authorities, base64(stranger.certificate)];
    expect(await call('storeCertificates', {certificates, caCertificates})).toEqual({stored: 2});
    const renewed = {certificate: certify(signing), nickname: 'Ada\u2019s ID'};
    const again = [{...certificates[1], nickname: 'Other'}, renewed, renewed];
    expect(await call('storeCertificates', {certificates: again, caCertificates})).toEqual({stored: 1});

    const {keys, caCertificates: stored} = await listed();
    expect([keys.length, stored.sort()]).toEqual([3, authorities.sort()]);
    expect(await listedKey(signing)).toMatchObject({certificates: {length: 2}, schemes: ['ECDSA'], encryption: []});
    expect(await listedKey(encrypting)).toMatchObject({label: 'Ada\u2019s ID', schemes: [], encryption: ['RSA-OAEP']});
    const inputs = [{scheme: 'ECDSA', ...DIGEST}];
    const [signature] = await host.sign({token, pin: PIN, confirmedLastTry: false, publicKey: signing, inputs});
    expect(verify('sha256', MESSAGE, {key: keyOf(signing), dsaEncoding: 'ieee-p1363'}, signature)).toBe(true);
    await refuses('provePossession', {inputs: [{publicKey: signing, ...inputs[0]}]}, 'key-mismatch');
  });

  if (name === 'NSS') {
    test("NSS's own tool finds the keys, and trusts no CA", () => {
      const listing = run('certutil', '-L -d sql:. -f pin').toString();
      expect(listing).toMatch(/Ada\u2019s ID +u,u,u/);
      expect(listing).toMatch(/Test Root CA +,, /);
    });
  }

  test('OpenSSL reads a backup, which only exportable keys have', async () => {
    await refuses('backUpKeys', {publicKeys: [signing, spare], password: PASSWORD}, 'key-mismatch');
    const {pkcs12} = await call('backUpKeys', {publicKeys: [signing, encrypting], password: PASSWORD});
    write('backup.p12', bytesOf(pkcs12));
    const text = run('openssl', 'pkcs12 -in backup.p12 -passin file:password -noenc').toString();
    expect(text.match(/-----BEGIN PRIVATE[^]+?END PRIVATE KEY-----/g).map(spkiOf)).toEqual([signing, encrypting]);
    expect(text.match(/BEGIN CERTIFICATE/g)).toHaveLength(5);
    if (name === 'NSS') expect(run('pk12util', '-l backup.p12 -w password').toString()).toContain('Key(shrouded)');
  });

  test('only a pending key can be deleted', async () => {
    await refuses('deletePendingKeys', {publicKeys: [spare, signing]}, 'key-mismatch');
    await call('deletePendingKeys', {publicKeys: [spare, spkiOf(stranger.privateKey)]});
    expect((await listed()).keys.map(({publicKey}) => publicKey).sort()).toEqual([signing, encrypting].sort());
  });
});

test('`cardsign import` reads a backup, whose keys cannot be exported again', async () => {
  const env = homeFor('restored');
  const input = `${PASSWORD}\n${PIN}\n${PIN}\n`;
  expect(await runCardsign(['import', join(folder, 'backup.p12')], {env, input})).toMatchObject({status: 0});
  const host = new HostClient(env);
  onTestFinished(async () => void (await host.close()));
  const [{id, keys}] = (await host.inventory()).tokens;
  expect(keys).toMatchObject([{label: 'Ada\u2019s ID'}, {label: 'Ada\u2019s ID'}]);
  const access = {token: id, pin: PIN, confirmedLastTry: false, publicKeys: [keys[0].publicKey]};
  await failsWith(host.call('backUpKeys', {...access, password: PASSWORD}), 'key-mismatch');
});

test('two hosts that create the software token at once lose no key', async () => {
  const env = homeFor('shared');
  const hosts = [new HostClient(env), new HostClient(env)];
  onTestFinished(async () => void (await Promise.all(hosts.map((host) => host.close()))));
  const [{blankToken}] = await Promise.all(hosts.map((host) => host.inventory()));
  const params = {token: blankToken.id, pin: PIN, confirmedLastTry: false, keys: [EC]};
  const made = await Promise.all(hosts.map((host) => host.call('generateKeys', params)));
  const {id, keys} = JSON.parse(readFileSync(join(env.CARDSIGN_HOME, 'software-token.json'), 'utf8'));
  expect(made.map(({createdToken}) => createdToken)).toEqual([`software:${id}`, `software:${id}`]);
  expect(keys.map(({publicKey}) => publicKey).sort()).toEqual(made.flatMap(({publicKeys}) => publicKeys).sort());
});

test.each(['opensc-pkcs11.so', 'libykcs11.so.2'])(
  'a PIV card is read-only through %s, and is sent no PIN',
  async (module) => {
    const rig = await startCardRig({readerName: 'Yubico Virtual'});
    const host = new HostClient({...rig.env, CARDSIGN_MODULES: installedModule(module)});
    onTestFinished(async () => void (await host.close(), await rig.stop()));
    const card = new PivCard(await pivCredentials('p256'), {yubiKey: true});
    await rig.insert(card);
    const [{id, writable}] = (await host.inventory((found) => found.tokens.length > 0)).tokens;
    expect(writable).toBeUndefined();
    await failsWith(
      host.call('generateKeys', {token: id, pin: '000000', confirmedLastTry: false, keys: [EC]}),
      'read-only',
    );
    expect(card.triesLeft).toBe(3);
  },
);

test('PKCS#1 padding gives the message, and bad padding other bytes', () => {
  const message = fc.uint8Array({minLength: 16, maxLength: 100});
  const property = fc.property(message, fc.nat(16), fc.nat(1), fc.nat(3), (bytes, padding, first, type) => {
    const block = Buffer.from([first, type, ...Buffer.alloc(padding, 7), 0, ...bytes]);
    expect(decodePkcs1(block).equals(bytes)).toBe(first === 0 && type === 2 && padding >= 8);
  });
  fc.assert(property, {seed: 7, numRuns: 500});
});
