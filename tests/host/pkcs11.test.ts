import {constants, createHash, verify} from 'node:crypto';
import {afterAll, beforeAll, describe, expect, test} from 'vitest';
import {HashName, type SignatureScheme, type SignParams, type Token} from '../../core/messages/host.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {HostClient} from '../support/host-client.ts';
import {issue, root, type Credential} from '../support/pki.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const MESSAGE = Buffer.from('I agree.');
const VERIFY_OPTIONS = {
  'RSASSA-PKCS1-v1_5': {padding: constants.RSA_PKCS1_PADDING},
  'RSA-PSS': {padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST},
  ECDSA: {dsaEncoding: 'ieee-p1363'},
  Ed25519: {},
} as const;
const [rsa, p256, ed25519] = await Promise.all([issue(), issue({key: 'p256'}), issue({key: 'ed25519'})]);
const SCHEMES = [
  ['RSASSA-PKCS1-v1_5', rsa],
  ['RSA-PSS', rsa],
  ['ECDSA', p256],
] as const;

let host: HostClient;
let token: Token;

const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64');
const spkiOf = ({publicKey}: Credential) => base64(publicKey.export({type: 'spki', format: 'der'}));
const listed = (credential: Credential) => token.keys.find(({publicKey}) => publicKey === spkiOf(credential));

async function connect(env: NodeJS.ProcessEnv) {
  host = new HostClient(env);
  const {tokens, problems} = await host.inventory((found) => found.tokens.length > 0);
  expect([tokens.length, problems]).toEqual([1, []]);
  token = tokens[0]!;
}

/** Asks for one signature of the message with each hash. */
function request(scheme: SignatureScheme, credential: Credential): SignParams {
  const digest = (hash: HashName) => ({scheme, hash, data: createHash(hash).update(MESSAGE).digest('base64')});
  const inputs = scheme === 'Ed25519' ? [{scheme, data: base64(MESSAGE)}] : HashName.options.map(digest);
  return {token: token.id, publicKey: spkiOf(credential), pin: '123456', confirmedLastTry: false, inputs};
}

async function expectSignatures(scheme: SignatureScheme, credential: Credential) {
  const params = request(scheme, credential);
  const signatures = await host.sign(params);
  const key = {key: credential.publicKey, ...VERIFY_OPTIONS[scheme]};
  for (const [index, {hash}] of params.inputs.entries()) {
    expect(verify(hash, MESSAGE, key, signatures[index]!), hash).toBe(true);
  }
}

describe('SoftHSM through the host', () => {
  beforeAll(async () => {
    const softHsm = await createSoftHsm([rsa, p256, ed25519, {certificate: root.certificate}]);
    await connect(softHsm.env);
    return async () => {
      await host.close();
      softHsm.remove();
    };
  });

  test('lists keys, certificates and schemes without a PIN', () => {
    expect(token).toMatchObject({kind: 'card', label: 'Test Token', caCertificates: [base64(root.certificate)]});
    expect(listed(rsa)?.certificates).toEqual([base64(rsa.certificate)]);
    const schemes = [rsa, p256, ed25519].map((credential) => listed(credential)?.schemes);
    expect(schemes).toEqual([['RSASSA-PKCS1-v1_5', 'RSA-PSS'], ['ECDSA'], ['Ed25519']]);
  });

  test.each([...SCHEMES, ['Ed25519', ed25519] as const])('signs with %s', expectSignatures);

  test('checks the PIN anew for each request', async () => {
    await expectSignatures('ECDSA', p256);
    await expect(host.sign({...request('ECDSA', p256), pin: '000000'})).rejects.toMatchObject({
      reason: 'pin-incorrect',
    });
  });
});

describe('a PIV card through OpenSC and the host', () => {
  const card = new PivCard({'9a': p256, '9c': rsa});
  const pinsSent = () => card.commands.filter(({name, data}) => name === 'VERIFY' && data.length > 0).length;
  let stopRig: () => Promise<void>;

  beforeAll(async () => {
    const rig = await startCardRig();
    stopRig = () => rig.stop();
    await rig.insert(card);
    await connect(rig.env);
  });

  afterAll(async () => {
    await host.close();
    await stopRig();
  });

  test('lists the keys with their roles, without a PIN', () => {
    expect(listed(p256)).toMatchObject({role: 'authentication', certificates: [base64(p256.certificate)]});
    expect(listed(rsa)).toMatchObject({role: 'signature', certificates: [base64(rsa.certificate)]});
    expect(pinsSent()).toBe(0);
  });

  test.each(SCHEMES)('signs with %s', expectSignatures);

  test.each([
    ['pin-length', {pin: ''}],
    ['card-changed', {publicKey: spkiOf(ed25519)}],
    ['unsupported-algorithm', {inputs: [{scheme: 'Ed25519' as const, data: 'AAAA'}]}],
    ['invalid-argument', {inputs: [{scheme: 'ECDSA' as const, hash: 'SHA-256' as const, data: 'AAAA'}]}],
  ])('answers %s without sending the PIN', async (reason, change) => {
    const before = pinsSent();
    await expect(host.sign({...request('ECDSA', p256), ...change})).rejects.toMatchObject({reason});
    expect(pinsSent()).toBe(before);
  });

  test('spends one try on each wrong PIN, and the last only when that is confirmed', async () => {
    const right = request('RSA-PSS', rsa);
    const wrong = {...right, pin: '000000'};
    await expect(host.sign(wrong)).rejects.toMatchObject({reason: 'pin-incorrect'});
    expect(card.triesLeft).toBe(2);
    await expect(host.sign(wrong)).rejects.toMatchObject({reason: 'pin-incorrect', pin: {tries: 'final'}});
    await expect(host.sign(wrong)).rejects.toMatchObject({reason: 'pin-last-try'});
    expect(card.triesLeft).toBe(1);
    expect(await host.sign({...right, confirmedLastTry: true})).toHaveLength(right.inputs.length);
    expect(card.triesLeft).toBe(3);
  });
});
