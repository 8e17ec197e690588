// The virtual card is a measuring instrument for other tests, so OpenSC and openssl check it here without Cardsign.
import {execFile} from 'node:child_process';
import {constants, createHash, diffieHellman, generateKeyPairSync, publicEncrypt, X509Certificate} from 'node:crypto';
import {existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {promisify} from 'node:util';
import {afterAll, beforeAll, describe, expect, test} from 'vitest';
import {icamCredentials} from '../support/card/icam.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig, type CardRig} from '../support/card/rig.ts';
import {issue, pivCredentials} from '../support/pki.ts';
import {hasSharedData, sharedData} from '../support/shared-data.ts';

const MESSAGE = 'I agree.';
const LOGIN = '--login --pin 123456';
const folder = mkdtempSync(join(tmpdir(), 'cardsign-card-'));
const elliptic = await pivCredentials('p256');
let rig: CardRig;

beforeAll(async () => {
  rig = await startCardRig();
  write('message', MESSAGE);
  write('digest', createHash('sha256').update(MESSAGE).digest());
}, 60_000);

afterAll(async () => {
  await rig.stop();
  rmSync(folder, {recursive: true});
});

const write = (name: string, data: string | Uint8Array) => writeFileSync(join(folder, name), data);
const read = (name: string) => readFileSync(join(folder, name));

async function run(line: string) {
  const [program, ...args] = line.split(' ');
  return (await promisify(execFile)(program!, args, {cwd: folder, env: {...process.env, ...rig.env}})).stdout;
}

const pkcs11 = (args: string) => run(`pkcs11-tool --module ${rig.env.CARDSIGN_MODULES} ${args}`);

async function insert(...args: ConstructorParameters<typeof PivCard>) {
  const card = new PivCard(...args);
  await rig.insert(card);
  return card;
}

/** Signs with the key of a CKA_ID, and has openssl check that against the certificate read from the card. */
async function signAndVerify(id: string, mechanism: string) {
  const input = mechanism === 'ECDSA' ? 'digest' : 'message';
  await pkcs11(`${LOGIN} --sign --id ${id} -m ${mechanism} --signature-format openssl -i ${input} -o signature`);
  await pkcs11(`--read-object --type cert --id ${id} -o certificate`);
  write('key', new X509Certificate(read('certificate')).publicKey.export({type: 'spki', format: 'pem'}));
  return (await run('openssl dgst -sha256 -verify key -signature signature message')).trim();
}

describe('the virtual PIV card behind pcscd and OpenSC', {timeout: 60_000}, () => {
  test.each([
    ['rsa2048', 'SHA256-RSA-PKCS', false],
    ['p256', 'ECDSA', true],
  ] as const)('signs with %s by %s (gzipped certificates: %s)', async (key, mechanism, gzip) => {
    const credential = await issue({key});
    await insert({'9a': credential, '9c': credential}, {gzip});
    expect(await signAndVerify('01', mechanism)).toBe('Verified OK');
    expect(await signAndVerify('02', mechanism)).toBe('Verified OK');
    expect(new Uint8Array(read('certificate'))).toEqual(credential.certificate);
  });

  test.skipIf(!hasSharedData)(`signs as the ICAM golden card (needs ${sharedData})`, async () => {
    await insert(icamCredentials());
    expect(await signAndVerify('02', 'SHA256-RSA-PKCS')).toBe('Verified OK');
  });

  test('lets 9C sign only straight after VERIFY, 9A any time after it, and 9E always', async () => {
    await insert(elliptic);
    const verify = '0020008008313233343536ffff';
    const askStatus = '00200080';
    const sign = (slot: string) => `008711${slot}267c2482008120${'11'.repeat(32)}00`;
    const steps = [
      [sign('9e'), '9000'],
      [sign('9a'), '6982'],
      [askStatus, '63C3'],
      [verify, '9000'],
      [sign('9c'), '9000'],
      [sign('9c'), '6982'],
      [verify, '9000'],
      [askStatus, '9000'],
      [sign('9c'), '6982'],
      [sign('9a'), '9000'],
    ];
    const output = await run(
      `opensc-tool --card-driver default ${steps.map(([apdu]) => `--send-apdu ${apdu}`).join(' ')}`,
    );
    const statuses = [...output.matchAll(/SW1=0x(..), SW2=0x(..)/g)].map((match) => match.slice(1).join(''));
    expect(statuses).toEqual(steps.map(([, status]) => status));
  });

  test('counts wrong PINs, forgets them after a right one, and locks', async () => {
    const card = await insert(elliptic);
    const wrong = () => expect(pkcs11('--login --pin 000000 -O')).rejects.toThrow('CKR_PIN_INCORRECT');
    await wrong();
    expect(card.triesLeft).toBe(2);
    await pkcs11(`${LOGIN} -O`);
    expect(card.triesLeft).toBe(3);
    card.triesLeft = 1;
    await wrong();
    await expect(pkcs11(`${LOGIN} -O`)).rejects.toThrow('CKR_PIN_LOCKED');
  });

  test('changes its PIN', async () => {
    const card = await insert(elliptic, {pin: '24682468'});
    await pkcs11('--change-pin --pin 24682468 --new-pin 123456');
    expect(card.pin).toBe('123456');
  });

  test('decrypts with an RSA key in 9D', async () => {
    const credential = await issue({keyUsage: ['keyEncipherment']});
    await insert({'9d': credential});
    write(
      'secret',
      publicEncrypt({key: credential.publicKey, padding: constants.RSA_PKCS1_PADDING}, Buffer.from(MESSAGE)),
    );
    await pkcs11(`${LOGIN} --decrypt --id 03 -m RSA-PKCS -i secret -o plain`);
    expect(read('plain').toString()).toBe(MESSAGE);
  });

  test('agrees on a secret with an elliptic key in 9D', async () => {
    await insert(elliptic);
    const peer = generateKeyPairSync('ec', {namedCurve: 'P-256'});
    write('peer', peer.publicKey.export({type: 'spki', format: 'der'}));
    await pkcs11(`${LOGIN} --derive --id 03 -m ECDH1-DERIVE -i peer -o agreed`);
    expect(read('agreed')).toEqual(diffieHellman({privateKey: peer.privateKey, publicKey: elliptic['9d'].publicKey}));
  });

  test('shows two cards as two tokens', async () => {
    const serials = async () => new Set((await pkcs11('--list-slots')).match(/serial num.*/g));
    await insert(elliptic);
    await rig.insert(new PivCard(elliptic), 1);
    expect((await serials()).size).toBe(2);
    await rig.remove(1);
    expect((await serials()).size).toBe(1);
  });

  test('can be pulled in the middle of a signature, and signs when put back', async () => {
    const card = await insert(elliptic);
    card.beforeCommand = ({name}) => name === 'GENERAL AUTHENTICATE' && rig.remove();
    await expect(signAndVerify('02', 'ECDSA')).rejects.toThrow(/failed: rv = CKR_/);
    expect(card.commands.at(-1)?.name).toBe('GENERAL AUTHENTICATE');
    card.beforeCommand = undefined;
    await rig.insert(card);
    expect(await signAndVerify('02', 'ECDSA')).toBe('Verified OK');
  });

  test('runs beside another rig, which leaves nothing behind', async () => {
    const other = await startCardRig();
    expect(existsSync(other.env.PCSCLITE_CSOCK_NAME)).toBe(true);
    await other.stop();
    expect(existsSync(other.env.PCSCLITE_CSOCK_NAME)).toBe(false);
    expect(await run('opensc-tool --list-readers')).toContain('Virtual PCD');
  });
});
