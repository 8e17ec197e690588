import {execFile} from 'node:child_process';
import {createHash, verify} from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {promisify} from 'node:util';
import {compactVerify} from 'jose';
import {afterAll, beforeAll, expect, onTestFinished, test} from 'vitest';
import {version} from '../../package.json';
import {createProfile, launchBrowser} from '../support/browser/index.ts';
import {DIST, ROOT} from '../support/build.ts';
import {HostClient} from '../support/host-client.ts';
import {startPrivateSystem} from '../support/package/private-system.ts';
import {issue} from '../support/pki.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const MANIFEST = 'org.cardsign.host.json';
const ARCHIVE = `cardsign-${version}-linux-${process.arch}`;
const ARCHITECTURE = process.arch === 'x64' ? 'amd64' : process.arch;

const scratch = mkdtempSync(join(tmpdir(), 'cardsign-packages-'));
const out = join(scratch, 'release');
const credential = await issue({key: 'p256'});
const token = await createSoftHsm([credential]);
/** Holds what the scripts need, and no Node. */
const PATH = join(scratch, 'bin');

async function run([program, ...args]: string[], env: NodeJS.ProcessEnv = process.env, cwd = ROOT) {
  return (await promisify(execFile)(program, args, {env, cwd, maxBuffer: 2 ** 26})).stdout;
}

function makePackages(...targets: string[]) {
  return run([
    process.execPath,
    '--import',
    'tsx',
    'scripts/package/main.ts',
    '--fast',
    '--from',
    DIST,
    '--out',
    out,
    ...targets,
  ]);
}

async function expectSignature(launcher: string[]) {
  const host = new HostClient({...token.env, PATH}, launcher);
  const [{id, keys}] = (await host.inventory()).tokens;
  const data = createHash('sha256').update('Hello').digest('base64');
  const inputs = [{scheme: 'ECDSA', hash: 'SHA-256', data} as const];
  const [signature] = await host.sign({
    token: id,
    publicKey: keys[0].publicKey,
    pin: token.pin,
    confirmedLastTry: false,
    inputs,
  });
  expect(await host.close()).toBe(0);
  expect(
    verify('sha256', Buffer.from('Hello'), {key: credential.publicKey, dsaEncoding: 'ieee-p1363'}, signature),
  ).toBe(true);
}

beforeAll(async () => {
  mkdirSync(PATH);
  for (const tool of ['dirname', 'readlink', 'uname'])
    symlinkSync((await run(['sh', '-c', `command -v ${tool}`])).trim(), join(PATH, tool));
  await makePackages('chrome', 'firefox', `linux-${process.arch}`, `deb-${ARCHITECTURE}`);
}, 300_000);

afterAll(() => {
  token.remove();
  rmSync(scratch, {recursive: true});
});

test('refuses an unknown target, and names the known ones', async () => {
  await expect(makePackages('amiga')).rejects.toThrow(/amiga.*windows-x64, macos-arm64/);
});

test('the zips hold the extensions that the browser tests load, and the checksums match', async () => {
  for (const browser of ['chrome', 'firefox']) {
    await run(['unzip', '-q', join(out, `cardsign-${version}-${browser}.zip`), '-d', join(scratch, browser)]);
    expect(await run(['diff', '-r', join(scratch, browser), join(DIST, browser)])).toBe('');
  }
  expect((await run(['sha256sum', '--check', 'SHA256SUMS'], process.env, out)).match(/: OK/g)).toHaveLength(4);
});

test('the archive installs without Node, upgrades, signs in Firefox, and leaves only the keys', async () => {
  const profile = await createProfile();
  const site = await startSite();
  onTestFinished(async () => void (await Promise.all([profile.remove(), site.close()])));
  const HOME = (profile.env.HOME = join(profile.env.HOME, "Zoë O'Brien 李"));
  const env = {HOME, PATH};
  const [download, installed, keys] = ['Down loads', '.local/lib/cardsign', '.config/cardsign'].map((name) =>
    join(HOME, name),
  );
  for (const folder of [download, keys, join(HOME, '.mozilla')]) mkdirSync(folder, {recursive: true});
  writeFileSync(join(keys, 'kept'), 'key');

  await run(['tar', '-xf', join(out, `${ARCHIVE}.tar.gz`), '-C', download]);
  const installer = join(download, ARCHIVE, 'install.sh');
  expect(await run([installer], env)).toContain(`is installed in ${installed}`);
  writeFileSync(join(installed, 'cli', 'of-an-older-version.js'), '');
  await run([installer], env);
  expect(existsSync(join(installed, 'cli', 'of-an-older-version.js'))).toBe(false);
  rmSync(download, {recursive: true});

  expect(await run([join(HOME, '.local/bin/cardsign'), '--version'], env)).toBe(`${version}\n`);
  expect(readFileSync(join(installed, 'cli/THIRD-PARTY.md'), 'utf8')).toContain('valibot');
  for (const licence of ['LICENSE', 'runtime/LICENSE', 'node_modules/koffi/LICENSE.txt']) {
    expect(readFileSync(join(installed, licence), 'utf8')).toContain('Permission is hereby granted');
  }
  const manifests = join(HOME, '.mozilla/native-messaging-hosts');
  await expectSignature([JSON.parse(readFileSync(join(manifests, MANIFEST), 'utf8')).path]);

  const browser = await launchBrowser('firefox', {profile, installHost: false, env: token.env});
  try {
    const tab = await browser.openTab(site.freshOrigin());
    const call = await tab.start(() => crypto.signData('Hello', {mediaType: 'text/plain', algorithm: 'ES256'}));
    await (await browser.nextWindow()).approve(token.pin);
    const {payload} = await compactVerify(await call.value(), credential.publicKey);
    expect(Buffer.from(payload).toString()).toBe('Hello');
  } finally {
    await browser.close();
  }

  await run([join(installed, 'uninstall.sh')], env);
  for (const folder of [manifests, join(HOME, '.local/lib'), join(HOME, '.local/bin')]) {
    expect(existsSync(folder) ? readdirSync(folder) : []).toEqual([]);
  }
  expect(readFileSync(join(keys, 'kept'), 'utf8')).toBe('key');
}, 240_000);

test('the .deb registers for all users, signs, upgrades, and is removed without a trace', async () => {
  const deb = join(out, `cardsign_${version}_${ARCHITECTURE}.deb`);
  const system = await startPrivateSystem(deb);
  onTestFinished(() => system.stop());
  const inside = (...command: string[]) =>
    run([...system.enter, ...command], {HOME: scratch, PATH: '/usr/sbin:/usr/bin:/sbin:/bin'});
  const traces = () =>
    inside(
      'sh',
      '-c',
      'find /etc /usr/bin /usr/lib/mozilla /usr/lib/cardsign /usr/share/doc/cardsign 2>/dev/null | grep cardsign; true',
    );

  expect(await run(['dpkg-deb', '--field', deb, 'Recommends'])).toBe('pcscd, opensc\n');
  await inside('dpkg', '--install', deb);
  await inside('dpkg', '--install', deb);
  expect(await inside('dpkg', '--verify', 'cardsign')).not.toContain('/usr/lib/cardsign');
  expect(await inside('/usr/bin/cardsign', '--version')).toBe(`${version}\n`);
  for (const folder of ['/etc/opt/chrome', '/etc/chromium', '/etc/opt/edge']) {
    expect(await traces()).toContain(`${folder}/native-messaging-hosts/${MANIFEST}`);
  }
  const manifest = JSON.parse(await inside('cat', `/usr/lib/mozilla/native-messaging-hosts/${MANIFEST}`));
  await expectSignature([...system.enter, manifest.path]);

  await inside('dpkg', '--remove', 'cardsign');
  expect(await traces()).toBe('');
}, 240_000);
