import {generateKeyPairSync, X509Certificate} from 'node:crypto';
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {pairCredentials} from '../../native-host/software-token/credentials.ts';
import {openPkcs12, parsePkcs12} from '../../native-host/software-token/pkcs12/read.ts';
import {issue, toPkcs12} from '../support/pki.ts';
import {hasSharedData, sharedData} from '../support/shared-data.ts';

const credential = await issue({commonName: 'Test Cardholder, Jr.'});

function read(bytes, password) {
  return pairCredentials(openPkcs12(parsePkcs12(Buffer.from(bytes)), password));
}

const PROTECTIONS = {
  'AES-256': [],
  'AES-128 and SHA-512': ['-keypbe', 'aes-128-cbc', '-certpbe', 'aes-192-cbc', '-macalg', 'sha512'],
  'Triple DES and RC2-40': ['-legacy'],
  'two-key DES and RC2-128': ['-legacy', '-keypbe', 'PBE-SHA1-2DES', '-certpbe', 'PBE-SHA1-RC2-128', '-nomaciter'],
  'PBES2 with Triple DES': ['-keypbe', 'des-ede3-cbc', '-macalg', 'sha384'],
  'no encryption': ['-keypbe', 'NONE', '-certpbe', 'NONE'],
  'no MAC': ['-nomac'],
};

for (const [name, flags] of Object.entries(PROTECTIONS)) {
  test.each(['secret', '', ' pässwörd 密码 🔑'])(`reads ${name} under the password "%s"`, (password) => {
    const file = toPkcs12(credential, password, flags);
    const {keys, caCertificates} = read(file, password);
    expect(keys).toMatchObject([{label: 'Test Cardholder, Jr.', certificates: [Buffer.from(credential.certificate)]}]);
    expect(keys[0].privateKey.equals(credential.privateKey)).toBe(true);
    expect(caCertificates).toEqual(credential.chain.map((der) => Buffer.from(der)));
    expect(() => read(file, 'wrong')).toThrow(/password is incorrect/);
  });
}

test.each([
  ['P-256', 'ec'],
  ['P-384', 'ec'],
  ['P-521', 'ec'],
  ['Ed25519', 'ed25519'],
])('reads a %s key and its name', async (type, algorithm) => {
  const issued = await issue({key: generateKeyPairSync(algorithm, {namedCurve: type}).privateKey});
  const {keys} = read(toPkcs12(issued, 'secret', ['-name', 'Clé']), 'secret');
  expect(keys).toMatchObject([{type, label: 'Clé', certificates: [Buffer.from(issued.certificate)]}]);
});

test('names the cause of each refusal', () => {
  const privateKey = generateKeyPairSync('ec', {namedCurve: 'secp256k1'}).privateKey;
  expect(() => read(toPkcs12({...credential, privateKey}, '', ['-nocerts']), '')).toThrow(/type secp256k1/);
  expect(() => read(toPkcs12(credential, '', ['-nokeys']), '')).toThrow(/no private key/);
  expect(() => read(toPkcs12(credential, '', ['-keypbe', 'camellia-128-cbc']), '')).toThrow(/does not know/);
  for (const bytes of [[], credential.certificate, toPkcs12(credential, '').slice(0, 900)]) {
    expect(() => read(bytes, '')).toThrow(/not a PKCS#12/);
  }
});

test.skipIf(!hasSharedData)('reads every file of the ICAM test cards (needs the public test data)', () => {
  const folder = join(sharedData, 'piv');
  const files = readdirSync(folder, {recursive: true}).filter((name) => name.endsWith('.p12'));
  expect(files.length).toBeGreaterThan(0);
  for (const name of files) {
    const expected = new X509Certificate(readFileSync(join(folder, name.replace(/p12$/, 'crt'))));
    const {keys} = read(readFileSync(join(folder, name)), '');
    expect(expected.checkPrivateKey(keys[0].privateKey), name).toBe(true);
    expect(keys[0].certificates, name).toHaveLength(1);
  }
});
