import {mkdirSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {dirname, join} from 'node:path';
import {afterEach, beforeEach, expect, test, vi} from 'vitest';
import {loadConfig} from '../../native-host/config.ts';
import {findModules} from '../../native-host/pkcs11/discovery.ts';
import {intermediate, root, toPem} from '../support/pki.ts';

let home;
const load = () => loadConfig(join(home, 'system'));
function write(path, content) {
  mkdirSync(dirname(join(home, path)), {recursive: true});
  writeFileSync(join(home, path), typeof content === 'string' ? content : JSON.stringify(content));
}
const modules = async () => findModules(await load());

beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'cardsign-config-'));
  vi.stubEnv('CARDSIGN_HOME', home);
  vi.stubEnv('HOME', home);
  vi.stubEnv('CARDSIGN_MODULES', undefined);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(home, {recursive: true});
});

test('no file is an empty configuration', async () => {
  expect(await load()).toMatchObject({modules: [], caCertificates: [], problems: []});
});

test.each(['utf8', 'utf16le'])('reads %s with a byte order mark, PEM bundles and DER', async (encoding) => {
  const config = {version: 1, modules: ['vendor.so'], caCertificates: ['bundle.pem', join(home, 'root.cer')]};
  writeFileSync(join(home, 'config.json'), `\ufeff${JSON.stringify(config)}`, encoding);
  writeFileSync(join(home, 'bundle.pem'), `# CAs\n${toPem(intermediate.certificate)}${toPem(root.certificate)}`);
  writeFileSync(join(home, 'root.cer'), root.certificate);
  expect(await load()).toMatchObject({
    modules: [{path: join(home, 'vendor.so'), origin: 'user'}],
    caCertificates: [intermediate.certificate, root.certificate, root.certificate],
  });
});

test.each([
  ['{', /config\.json is not valid JSON/],
  ['{"version": 2}', /newer Cardsign/],
  ['{"modules": "one.so"}', /at "modules"/],
  ['{"module": []}', /at "module"/],
  ['{"caCertificates": ["absent.pem"]}', /absent\.pem/],
  ['{"caCertificates": ["config.json"]}', /cannot be read as PEM or DER/],
])('%s is reported with its cause', async (content, message) => {
  writeFileSync(join(home, 'config.json'), content);
  expect((await load()).problems).toMatchObject([{message: expect.stringMatching(message)}]);
});

test('an unreadable CA file costs neither the modules nor the other files', async () => {
  write('root.pem', toPem(root.certificate));
  write('config.json', {modules: [{path: 'nss.so', parameters: 'a=b'}], caCertificates: ['absent.pem', 'root.pem']});
  expect(await load()).toMatchObject({modules: [{parameters: 'a=b'}], caCertificates: [root.certificate]});
});

test('installed middleware is found once, named and ranked, after what was configured', async () => {
  write('config.json', {modules: ['vendor.so'], excludeModules: ['libykcs11.so']});
  const names = (await modules()).map(({name}) => name);
  const expected = [join(home, 'vendor.so'), 'OpenSC', 'CACKey'];
  expect(names.filter((name) => expected.includes(name))).toEqual(expected);
  expect(names.join()).not.toMatch(/ykcs11|trust/);
});

test("p11-kit's registry is read with its conditions", async () => {
  const settings = {
    plain: '# enable-in: other',
    enabled: 'enable-in: other, cardsign',
    elsewhere: 'enable-in: other',
    disabled: 'disable-in: other cardsign',
    trust: 'trust-policy: yes',
  };
  for (const [name, line] of Object.entries(settings)) {
    write(`${name}.so`, '');
    write(`.config/pkcs11/modules/${name}.module`, `module: ${join(home, name)}.so\r\n${line}\n`);
  }
  expect((await modules()).filter(({path}) => path.startsWith(home))).toMatchObject(
    ['enabled.so', 'plain.so'].map((file) => ({path: join(home, file), origin: 'p11-kit'})),
  );
});

test("the user cannot undo the administrator's restrictions", async () => {
  const restrictions = {discovery: false, softwareToken: false, userModules: false};
  write('system/config.json', {...restrictions, modules: ['a.so', 'libcackey.so'], excludeModules: ['CACKey']});
  write('config.json', {discovery: true, softwareToken: true, userModules: true, modules: ['b.so']});
  vi.stubEnv('CARDSIGN_MODULES', join(home, 'c.so'));
  expect(await load()).toMatchObject(restrictions);
  expect(await modules()).toMatchObject([{path: join(home, 'system', 'a.so'), origin: 'administrator'}]);
  write('system/config.json', '{');
  expect(await load()).toMatchObject({...restrictions, modules: [], problems: [expect.any(Error)]});
});
