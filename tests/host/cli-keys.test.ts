import {mkdtempSync, readdirSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {delimiter, join} from 'node:path';
import {calculateJwkThumbprint} from 'jose';
import {afterEach, beforeEach, expect, test} from 'vitest';
import {runCardsign} from '../support/build.ts';
import {issue, toPkcs12} from '../support/pki.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const credential = await issue({commonName: 'Test Cardholder'});

let folder, env;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'cardsign-cli-'));
  // An empty list of modules keeps real cards out.
  env = {HOME: folder, CARDSIGN_HOME: join(folder, 'home'), CARDSIGN_MODULES: delimiter};
});
afterEach(() => rmSync(folder, {recursive: true}));

function importFile(bytes, input = 'secret\n123456\n') {
  const path = join(mkdtempSync(join(folder, 'file-')), 'credential.p12');
  writeFileSync(path, bytes);
  return runCardsign(['import', path], {env, input});
}

async function listed() {
  const {status, stdout} = await runCardsign(['keys', '--json'], {env});
  expect(status).toBe(0);
  return JSON.parse(stdout);
}

test('an imported key is listed with its chain, and a renewal adds a certificate', async () => {
  expect((await runCardsign(['keys'], {env})).stdout).toContain('No card or key was found');
  const imported = await importFile(toPkcs12(credential, 'secret', ['-legacy']), 'secret\r\n123456');
  expect(imported).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringContaining('Imported "Test Cardholder"'),
  });
  const renewed = await issue({commonName: 'Test Renewed', key: credential.privateKey});
  expect((await importFile(toPkcs12(renewed, 'secret'))).stdout).toContain('Added a certificate');

  const {tokens} = await listed();
  const id = await calculateJwkThumbprint(credential.publicKey.export({format: 'jwk'}));
  const certificates = [{holder: 'Test Cardholder'}, {holder: 'Test Renewed'}];
  expect(tokens).toMatchObject([{kind: 'software', keys: [{id, keyType: 'RSA 2048', certificates}]}]);
  expect(tokens[0].caCertificates).toEqual(credential.chain.map((der) => Buffer.from(der).toString('base64')));
});

test('imports that run at once all land', async () => {
  const others = await Promise.all([issue(), issue()]);
  const results = await Promise.all([credential, ...others].map((each) => importFile(toPkcs12(each, 'secret'))));
  expect(results.map(({status}) => status)).toEqual([0, 0, 0]);
  expect((await listed()).tokens[0].keys).toHaveLength(3);
  expect(readdirSync(env.CARDSIGN_HOME)).toEqual(['software-token.json']);
});

test('control characters in a certificate do not reach the terminal', async () => {
  const holder = 'Test\u001b[2J\n\u009b\u202eHolder';
  const imported = await importFile(toPkcs12(await issue({subject: [{CN: [{utf8String: holder}]}]}), 'secret'));
  const listings = await Promise.all([['keys'], ['keys', '--json']].map((args) => runCardsign(args, {env})));
  for (const {stdout} of [imported, ...listings]) {
    expect(stdout).toContain('Holder');
    expect(stdout).toMatch(/^[ -~\n]*$/);
  }
  expect(JSON.parse(listings[1].stdout).tokens[0].keys[0].label).toBe(holder);
});

test('each bad input names its cause and stores nothing', async () => {
  const file = toPkcs12(credential, 'secret');
  const cases = [
    [await importFile(file, 'wrong\n123456\n'), 'password is incorrect'],
    [await importFile(file, 'secret\n'), "ended before the software token's PIN"],
    [await importFile(file, 'secret\n12\n'), '4 to 128 characters'],
    [await importFile(credential.certificate), 'not a PKCS#12'],
    [await runCardsign(['import', join(folder, 'absent.p12')], {env}), 'Cannot read'],
  ];
  for (const [result, cause] of cases)
    expect(result).toMatchObject({status: 1, stderr: expect.stringContaining(cause)});
  expect((await listed()).tokens).toEqual([]);
});

test('a card is listed beside a module that does not load', async () => {
  const hsm = await createSoftHsm([credential]);
  try {
    const modules = [hsm.env.CARDSIGN_MODULES, join(folder, 'absent.so')].join(delimiter);
    const {stdout} = await runCardsign(['keys'], {env: {...env, ...hsm.env, CARDSIGN_MODULES: modules}});
    expect(stdout).toMatch(/Test Token.*Holder: +Test Cardholder.*Problem with .*absent\.so/s);
  } finally {
    hsm.remove();
  }
});
