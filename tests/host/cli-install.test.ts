import {execFileSync} from 'node:child_process';
import {cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {afterEach, beforeEach, expect, test} from 'vitest';
import {CHROME_EXTENSION_ID, FIREFOX_EXTENSION_ID} from '../../core/extension-ids.ts';
import {launcherFor} from '../../native-host/install/launcher.ts';
import {targetsOf} from '../../native-host/install/targets.ts';
import {DIST, runCardsign} from '../support/build.ts';

const MANIFEST = 'org.cardsign.host.json';
const CHROMIUM = `.config/chromium/NativeMessagingHosts/${MANIFEST}`;
const FIREFOX = `.mozilla/native-messaging-hosts/${MANIFEST}`;

let home, env;
beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), `cardsign Zoë's "100%" $HOME `));
  env = {HOME: home, XDG_CONFIG_HOME: '', XDG_DATA_HOME: '', CARDSIGN_HOME: '', PATH: home};
});
afterEach(() => rmSync(home, {recursive: true}));

const cardsign = (...args) => runCardsign(args, {env});
const readJson = (path) => JSON.parse(readFileSync(join(home, path), 'utf8'));
const files = () => readdirSync(home, {recursive: true}).filter((name) => /\.(json|sh|tmp)$/.test(name));

test('registers with the browsers found, and uninstall keeps the keys', async () => {
  mkdirSync(join(home, '.config/chromium'), {recursive: true});
  writeFileSync(join(home, 'firefox'), '');
  const otherId = 'a'.repeat(32);
  const installed = await cardsign('install', '--extension-id', otherId, '--extension-id', 'own@example.test');
  expect(installed).toMatchObject({status: 0, stderr: ''});
  expect(files().filter((name) => name.endsWith(MANIFEST))).toHaveLength(2);
  expect(readJson(CHROMIUM).allowed_origins).toEqual(
    [CHROME_EXTENSION_ID, otherId].map((id) => `chrome-extension://${id}/`),
  );
  expect(readJson(FIREFOX).allowed_extensions).toEqual([FIREFOX_EXTENSION_ID, 'own@example.test']);

  mkdirSync(join(home, '.config/cardsign'));
  writeFileSync(join(home, '.config/cardsign/software-token.json'), '{}');
  expect(await cardsign('uninstall')).toMatchObject({status: 0, stdout: expect.stringContaining('keys are kept')});
  expect(files()).toEqual(['.config/cardsign/software-token.json']);
  expect(await cardsign('uninstall')).toMatchObject({status: 0, stdout: expect.stringContaining('nothing to remove')});
});

test('--user-data-dir writes only there, and its launcher starts the host from an awkward path', () => {
  cpSync(join(DIST, 'cli'), join(home, 'cli'), {recursive: true});
  const before = readdirSync(home);
  const args = [join(home, 'cli/cardsign.js'), 'install', '--user-data-dir', 'profile'];
  execFileSync(process.execPath, args, {cwd: home, env: {...env, CARDSIGN_HOME: join(home, 'state')}});
  expect(readdirSync(home)).toEqual([...before, 'profile']);

  const launcher = readJson(`profile/NativeMessagingHosts/${MANIFEST}`).path;
  expect(existsSync(join(home, 'cli/host.js'))).toBe(true);
  writeFileSync(join(home, 'cli/host.js'), 'console.log(process.env.CARDSIGN_HOME, process.argv[2])');
  expect(execFileSync(launcher, ['a b'], {env: {}, encoding: 'utf8'})).toBe(`${join(home, 'state')} a b\n`);
  expect(execFileSync(launcher, ['a'], {env: {CARDSIGN_HOME: 'other'}, encoding: 'utf8'})).toBe('other a\n');
});

test('one browser that fails does not stop the others', async () => {
  mkdirSync(join(home, '.config/chromium'), {recursive: true});
  writeFileSync(join(home, '.config/chromium/NativeMessagingHosts'), '');
  mkdirSync(join(home, '.mozilla'));
  expect(await cardsign('install')).toMatchObject({status: 1, stderr: expect.stringContaining('with Chromium')});
  expect(readJson(FIREFOX).type).toBe('stdio');
});

test('a Flatpak gets a launcher that leaves the sandbox, and each Snap its instructions', async () => {
  for (const folder of ['.var/app/com.google.Chrome', 'snap/firefox', 'snap/chromium']) {
    mkdirSync(join(home, folder), {recursive: true});
  }
  writeFileSync(join(home, 'chromium'), '');
  const {status, stdout} = await cardsign('install');
  expect(status).toBe(0);
  expect(stdout).toContain('flatpak override --user --talk-name=org.freedesktop.Flatpak com.google.Chrome');
  expect(stdout).toContain('flatpak permission-set webextensions org.cardsign.host snap.firefox yes');
  expect(stdout).toContain('The Snap of Chromium cannot start programs');
  const flatpak = `.var/app/com.google.Chrome/config/google-chrome/NativeMessagingHosts/${MANIFEST}`;
  expect(
    files()
      .filter((name) => name.endsWith(MANIFEST))
      .sort(),
  ).toEqual([FIREFOX, flatpak]);

  const launcher = readJson(flatpak).path;
  writeFileSync(join(home, 'flatpak-spawn'), '#!/bin/sh\nprintf "%s|" "$@"', {mode: 0o755});
  const inSandbox = {env: {PATH: home, FLATPAK_ID: 'com.google.Chrome'}, encoding: 'utf8'} as const;
  expect(execFileSync(launcher, ['a b'], inSandbox)).toBe(`--host|--watch-bus|${launcher}|a b|`);
  await cardsign('uninstall');
  expect(files()).toEqual([]);
});

test('--system, in a private mount namespace: readable by all, seen by doctor, and shared by Brave', () => {
  const script = `
    mount -t tmpfs tmpfs /etc || exit 1
    umask 077
    "$@" install --system --browser brave
    stat -c %a /etc/opt/chrome /etc/opt/chrome/*/*
    "$@" doctor --browser chrome
    "$@" uninstall --system --browser brave
    echo "left: $(find /etc -type f)."`;
  const command = [process.execPath, join(DIST, 'cli/cardsign.js')];
  const noCards = {CARDSIGN_MODULES: '', PCSCLITE_CSOCK_NAME: join(home, 'none')};
  const output = execFileSync('unshare', ['-Urm', 'sh', '-c', script, 'sh', ...command], {
    env: {...env, ...noCards, PATH: process.env.PATH},
    encoding: 'utf8',
  });
  expect(output).toContain('755\n644\n755\n');
  expect(output).toContain('Chrome starts Cardsign');
  expect(output).toMatch(/Removed from Chrome too.*cardsign install --browser chrome --system/);
  expect(output).toContain('left: .');
});

test.each([
  [[], /No browser was found/],
  [['--browser', 'mosaic'], /chrome, chromium/],
  [['--browser', 'chrome', '--extension-id', '*'], /not an extension id/],
  [['--browser', 'firefox', '--user-data-dir', 'profile'], /Firefox does not look/],
  [['--user-data-dir', ''], /needs the name of a folder/],
])('install %j is refused and writes nothing', async (args, message) => {
  expect(await cardsign('install', ...args)).toMatchObject({status: 1, stderr: expect.stringMatching(message)});
  expect(readdirSync(home)).toEqual([]);
});

test('the locations for all users, macOS and Windows', () => {
  const only = (scope, platform) => targetsOf(scope, platform)[0];
  expect(only({browser: 'chrome', system: true}, 'linux').folder).toBe('/etc/opt/chrome/native-messaging-hosts');
  expect(only({browser: 'firefox'}, 'darwin').folder).toMatch(/Application Support\/Mozilla\/NativeMessagingHosts$/);
  expect(only({browser: 'edge', system: true}, 'win32').registryKey).toBe(
    String.raw`HKLM\Software\Microsoft\Edge\NativeMessagingHosts\org.cardsign.host`,
  );
  const script = launcherFor('win32').script({node: 'C:\\A B\\node.exe', host: 'C:\\100% Zoë\\host.js'});
  expect(script).toContain('"C:\\A B\\node.exe" "C:\\100%% Zoë\\host.js" %*\r\n');
  for (const form of [launcherFor('win32'), launcherFor('linux')]) {
    const node = "/Zoë's 100%/node";
    expect(form.recordedNode(form.script({node, host: '/host.js', home: '/home'}))).toBe(node);
  }
});
