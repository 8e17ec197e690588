// Opt-in, with CARDSIGN_WINE=1: it needs Wine and MinGW, and takes minutes.
import {execFileSync} from 'node:child_process';
import {createHash, sign} from 'node:crypto';
import {existsSync, readFileSync, rmSync} from 'node:fs';
import {join} from 'node:path';
import {afterAll, beforeAll, describe, expect, onTestFinished, test} from 'vitest';
import {version} from '../../package.json';
import {DIST, ROOT} from '../support/build.ts';
import {createFaultModule} from '../support/fault-module/index.ts';
import {HostClient} from '../support/host-client.ts';
import {startWine} from '../support/package/wine.ts';
import {issue} from '../support/pki.ts';

const NAME = `cardsign-${version}-windows-x64`;
const APP_KEY = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\Cardsign';
const HOST_KEYS = ['Google\\Chrome', 'Chromium', 'Microsoft\\Edge', 'Mozilla'].map(
  (browser) => `Software\\${browser}\\NativeMessagingHosts\\org.cardsign.host`,
);

describe.runIf(process.env.CARDSIGN_WINE)('the Windows package under Wine', {timeout: 600_000}, () => {
  let wine: Awaited<ReturnType<typeof startWine>>;
  let installed: string;
  let download: string;
  const script = (path: string, ...args: string[]) => wine.run('wine', 'cmd', '/c', 'call', path, ...args);
  const hasKey = async (key: string) => (await wine.run('wine', 'reg', 'query', key)).status === 0;

  /** Finds the host as a browser does: from the registry to the manifest to the launcher. */
  async function startHost(env: NodeJS.ProcessEnv = {}) {
    await wine.run('wine', 'reg', 'export', `HKCU\\${HOST_KEYS[0]}`, 'C:\\host.reg', '/y');
    const manifest = JSON.parse(/^@=(".*")/m.exec(readFileSync(wine.unixPath('C:\\host.reg'), 'utf16le'))![1]);
    const {path} = JSON.parse(readFileSync(wine.unixPath(manifest), 'utf8'));
    const relay = join(ROOT, 'tests/support/package/wine-relay.js');
    return new HostClient({...wine.env, ...env}, [
      ...wine.enter,
      'wine',
      `${installed}\\runtime\\bin\\node.exe`,
      relay,
      path,
    ]);
  }

  beforeAll(async () => {
    wine = await startWine();
    installed = `${wine.home}\\AppData\\Local\\Programs\\Cardsign Host`;
    download = `${wine.home}\\Down loads (1)`;
    const out = wine.unixPath(download);
    execFileSync(
      process.execPath,
      ['--import', 'tsx', 'scripts/package/main.ts', '--fast', '--from', DIST, '--out', out, 'windows-x64'],
      {cwd: ROOT},
    );
    execFileSync('unzip', ['-q', `${NAME}.zip`], {cwd: out});
  }, 600_000);
  afterAll(() => wine.stop());

  test('installs and uninstalls for all users', async () => {
    expect(await script(`${download}\\${NAME}\\install.cmd`, '--system')).toMatchObject({status: 0});
    expect(await hasKey(`HKLM\\${HOST_KEYS[0]}`)).toBe(true);
    expect(await script(`${download}\\${NAME}\\uninstall.cmd`, '--system')).toMatchObject({status: 0});
    expect(await hasKey(`HKLM\\${HOST_KEYS[0]}`)).toBe(false);
    expect(existsSync(wine.unixPath('C:\\Program Files\\Cardsign Host'))).toBe(false);
  });

  test('installs and upgrades for one user', async () => {
    for (let round = 0; round < 2; round++) {
      expect((await script(`${download}\\${NAME}\\install.cmd`)).output).toContain('is installed in');
    }
    rmSync(wine.unixPath(download), {recursive: true});
    for (const key of [APP_KEY, ...HOST_KEYS.map((key) => `HKCU\\${key}`)]) expect(await hasKey(key), key).toBe(true);
    expect((await script(`${installed}\\cardsign.cmd`, '--version')).output).toContain(version);
  });

  test('lists and signs through the registered launcher, with a module built for Windows', async () => {
    const {certificate, privateKey} = await issue({key: 'p256'});
    const signature = sign('sha256', Buffer.from('Hello'), {key: privateKey, dsaEncoding: 'ieee-p1363'});
    const module = await createFaultModule(certificate, {
      signature,
      compiler: 'x86_64-w64-mingw32-gcc',
      name: 'module.dll',
    });
    onTestFinished(module.remove);
    module.reset('always-authenticate', 'print');
    const host = await startHost({...module.env, CARDSIGN_MODULES: `Z:${module.path}`});
    expect(await host.call('hello', {})).toMatchObject({version});

    const {tokens, problems} = await host.inventory();
    expect(problems).toEqual([]);
    const [{id, keys, pin}] = tokens;
    expect(pin).toMatchObject({minLength: 4, maxLength: 8, keypad: false});
    expect(keys[0].certificates).toEqual([Buffer.from(certificate).toString('base64')]);

    const inputs = [
      {scheme: 'ECDSA', hash: 'SHA-256', data: createHash('sha256').update('Hello').digest('base64')} as const,
    ];
    const request = {token: id, publicKey: keys[0].publicKey, confirmedLastTry: false, inputs};
    await expect(host.sign({...request, pin: '654321'})).rejects.toMatchObject({reason: 'pin-incorrect'});
    expect(module.triesLeft()).toBe(2);
    expect(await host.sign({...request, pin: '123456'})).toEqual([signature]);
    expect(await host.close()).toBe(0);
  });

  test('removes itself', async () => {
    expect((await script(`${installed}\\uninstall.cmd`)).output).toContain('Cardsign is removed');
    expect(existsSync(wine.unixPath(installed))).toBe(false);
    for (const key of [APP_KEY, ...HOST_KEYS.map((key) => `HKCU\\${key}`)]) expect(await hasKey(key), key).toBe(false);
  });
});
