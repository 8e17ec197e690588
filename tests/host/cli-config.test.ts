import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {afterEach, beforeEach, expect, test, vi} from 'vitest';
import {loadConfig} from '../../native-host/config.ts';
import {intermediate, root, toPem} from '../support/pki.ts';

let home;
beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'cardsign-config-'));
  vi.stubEnv('CARDSIGN_HOME', home);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(home, {recursive: true});
});

test('no file is an empty configuration', async () => {
  expect(await loadConfig()).toEqual({modules: [], caCertificates: []});
});

test.each(['utf8', 'utf16le'])('reads %s with a byte order mark, PEM bundles and DER', async (encoding) => {
  const config = {version: 1, modules: ['vendor.so'], caCertificates: ['bundle.pem', join(home, 'root.cer')]};
  writeFileSync(join(home, 'config.json'), `\ufeff${JSON.stringify(config)}`, encoding);
  writeFileSync(join(home, 'bundle.pem'), `# CAs\n${toPem(intermediate.certificate)}${toPem(root.certificate)}`);
  writeFileSync(join(home, 'root.cer'), root.certificate);
  expect(await loadConfig()).toEqual({
    modules: [join(home, 'vendor.so')],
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
])('%s is refused with its cause', async (content, message) => {
  writeFileSync(join(home, 'config.json'), content);
  await expect(loadConfig()).rejects.toThrow(message);
});
