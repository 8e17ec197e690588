// Each link is really broken: files are damaged, and PC/SC is a private pcscd or a socket of the test's own.
import {execFileSync, spawnSync} from 'node:child_process';
import {chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:net';
import {tmpdir} from 'node:os';
import {dirname, join} from 'node:path';
import {afterAll, beforeAll, describe, expect, test} from 'vitest';
import {withoutSerial} from '../../native-host/doctor/privacy.ts';
import {DIST, runCardsign} from '../support/build.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig, type CardRig} from '../support/card/rig.ts';
import {issue, pivCredentials, toPkcs12} from '../support/pki.ts';
import {hostProcesses} from '../support/processes.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const DAY = 86_400_000;
const root = mkdtempSync(join(tmpdir(), 'cardsign-doctor-'));
afterAll(() => rmSync(root, {recursive: true}));

/** A person with Chromium, and with no PC/SC service or module unless `extra` brings one. */
async function person(extra = {}, {install = true} = {}) {
  const home = mkdtempSync(join(root, "zoë's "));
  const state = join(home, 'state');
  const own = {HOME: home, XDG_CONFIG_HOME: '', XDG_DATA_HOME: '', CARDSIGN_HOME: state, PATH: join(home, 'bin')};
  const env = {...own, CARDSIGN_MODULES: '', PCSCLITE_CSOCK_NAME: join(home, 'pcscd'), ...extra};
  const hosts = join(home, '.config/chromium/NativeMessagingHosts');
  const run = (...args) => runCardsign(args, {env});
  function write(path, content = '') {
    mkdirSync(dirname(join(home, path)), {recursive: true});
    writeFileSync(join(home, path), content);
    return join(home, path);
  }
  async function doctor(...args) {
    const {status, stdout, stderr} = await run('doctor', '--json', ...args);
    const report = JSON.parse(stdout);
    expect({status, stderr}).toEqual({status: report.ok ? 0 : 1, stderr: ''});
    if (!args.includes('--personal')) expect(stdout).not.toMatch(/zoë|Holder|123456/);
    return {...report, stdout, of: (name) => report.links.find(({link}) => link === name)};
  }
  if (install) await run('install', '--browser', 'chromium');
  const [manifest, launcher] = ['json', 'sh'].map((type) => join(hosts, `org.cardsign.host.${type}`));
  return {env, run, write, doctor, manifest, launcher};
}

const edit = (path, from, to) => writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
const breaks = (link, message) => ({firstBroken: {link, message: expect.stringMatching(message)}});

// These wait out a time limit, so they run beside each other.
describe.concurrent('what hangs', () => {
  test('a service that never answers', async () => {
    const {env, doctor} = await person();
    const server = createServer((socket) => socket.resume()).listen(env.PCSCLITE_CSOCK_NAME);
    expect(await doctor().finally(() => server.close())).toMatchObject(breaks('service', /no answer/));
  });

  test('a host that never answers', async () => {
    const {launcher, doctor} = await person();
    writeFileSync(launcher, '#!/bin/sh\nexec /bin/sleep 100\n');
    expect(await doctor()).toMatchObject(breaks('host', /no answer/));
  });

  test('modules that hang, crash or are for another processor are named, and cost no other', async () => {
    const token = await createSoftHsm([await issue({key: 'p256'})], {label: 'Holder'});
    const {env, write, doctor} = await person(token.env);
    const compile = (name, body) => {
      const input = `#include <stdlib.h>\n#include <unistd.h>\nvoid C_GetFunctionList(void) {${body}}`;
      execFileSync('gcc', ['-shared', '-fPIC', '-xc', '-o', write(name), '-'], {input});
      return join(env.HOME, name);
    };
    const modules = [compile('hang.so', 'for (;;) pause();'), compile('crash.so', 'abort();')];
    // The fifth byte of an ELF file tells 32 bits from 64.
    modules.push(write('other.so', readFileSync(modules[1]).fill(1, 4, 5)));
    env.CARDSIGN_MODULES = [...modules, token.env.CARDSIGN_MODULES].join(':');
    const report = await doctor().finally(token.remove);
    expect(report.firstBroken).toBeNull();
    for (const words of [/hang.* hangs/, /crash.* crashed/, /other.* wrong architecture/])
      expect(report.stdout).toMatch(words);
    expect(hostProcesses(env.CARDSIGN_HOME)).toEqual([]);
  });
});

test('no browser, then no manifest, which the command that it gives mends', async () => {
  const {env, write, doctor, run} = await person({}, {install: false});
  expect(await doctor()).toMatchObject(breaks('browser', /No browser/));
  write('.config/chromium/Local State');
  const {stdout} = await run('doctor', '--personal');
  expect(stdout).toContain('Mend this first: Cardsign is not registered with Chromium.');
  execFileSync('/bin/sh', ['-c', stdout.trim().split('\n').at(-1)], {env});

  write('bin/systemctl');
  const {firstBroken, of} = await doctor();
  expect([of('host').status, firstBroken.link]).toEqual(['ok', 'service']);
  expect(firstBroken.fix.commands).toEqual(['sudo systemctl enable --now pcscd.socket']);
});

test('a damaged manifest or launcher', async () => {
  const {manifest, launcher, doctor} = await person();
  const damages = [
    [() => edit(launcher, 'host.js', 'moved.js'), 'host', /Cannot find module/],
    [() => edit(launcher, '\n', '\necho Welcome\n'), 'host', /not a message/],
    [() => edit(launcher, /^node=.*/m, "node='/gone/node'"), 'host', /\/gone\/node, has gone/],
    [() => chmodSync(launcher, 0o644), 'host', /not executable/],
    [() => edit(manifest, /\/\/[a-p]{32}/, `//${'a'.repeat(32)}`), 'manifest', /allowed_origins/],
    [() => writeFileSync(manifest, '{'), 'manifest', /not a JSON object/],
  ] as const;
  for (const [damage, link, message] of damages) {
    damage();
    expect(await doctor()).toMatchObject(breaks(link, message));
  }
});

test('the software token needs no reader, but a broken configuration is broken', async () => {
  const {env, write, doctor} = await person();
  const file = write('id.p12', toPkcs12(await issue({key: 'p256', commonName: 'Ada Holder'}), 'secret'));
  await runCardsign(['import', file], {env, input: 'secret\n123456\n'});
  expect((await doctor()).of('certificate').status).toBe('ok');
  expect(await doctor('--personal')).toMatchObject({ok: true, stdout: expect.stringContaining('Ada Holder')});
  write('state/config.json', '{"pin": x123456}');
  expect(await doctor()).toMatchObject(breaks('module', /\$HOME\/state\/config.json is not valid JSON/));
});

test('a Flatpak is broken until it may leave its sandbox', async () => {
  const {write, run, doctor} = await person({}, {install: false});
  write('.var/app/com.brave.Browser/config/x');
  await run('install');
  const closed = await doctor();
  expect(closed.firstBroken.fix.commands).toEqual([expect.stringMatching(/^flatpak override .* com.brave.Browser$/)]);
  expect(closed.of('host').status).toBe('skipped');
  write('.local/share/flatpak/overrides/com.brave.Browser', '[Session Bus Policy]\norg.freedesktop.Flatpak=talk\n');
  expect((await doctor()).of('host').status).toBe('ok');
});

test('a reader is named without its serial number', () => {
  expect(withoutSerial('SCM SCR 3310 [CCID Interface] (21120837203456) 00 00')).toBe(
    'SCM SCR 3310 [CCID Interface] 00 00',
  );
});

test('a pcscd with no reader, in private namespaces', async () => {
  const {env} = await person({PCSCLITE_CSOCK_NAME: '/run/pcscd/pcscd.comm'});
  const script = `
    mount -t tmpfs tmpfs /run || exit 9
    [ ! -d /dev/bus/usb ] || mount -t tmpfs tmpfs /dev/bus/usb || exit 9
    mkdir /run/pcscd /run/readers
    pcscd --foreground --config /run/readers >&2 &
    until [ -S /run/pcscd/pcscd.comm ]; do sleep 0.1; done
    "$@" doctor --json --browser chromium`;
  const command = [process.execPath, join(DIST, 'cli/cardsign.js')];
  const {stdout} = spawnSync('unshare', ['-Urmnpf', '--kill-child', 'sh', '-c', script, 'sh', ...command], {
    env: {...env, PATH: `${process.env.PATH}:/usr/sbin:/sbin`},
    encoding: 'utf8',
    timeout: 100_000,
  });
  expect(JSON.parse(stdout)).toMatchObject(breaks('reader', /No card reader/));
});

describe('with pcscd', () => {
  let rig: CardRig;
  beforeAll(async () => void (rig = await startCardRig()), 60_000);
  afterAll(() => rig.stop());

  test('from an empty reader to a card that can sign, which is never sent a PIN', async () => {
    const {env, doctor} = await person(rig.env);
    expect(await doctor()).toMatchObject(breaks('card', /No card/));

    const card = new PivCard(await pivCredentials('p256', {commonName: 'Ada Holder'}));
    await rig.insert(card);
    expect((await doctor()).links.map(({status}) => status)).toEqual(Array(8).fill('ok'));
    expect(card.commands.filter(({name, data}) => name === 'VERIFY' && data.length > 0)).toEqual([]);

    card.triesLeft = 0;
    expect(await doctor()).toMatchObject(breaks('card', /locked/));

    env.CARDSIGN_MODULES = '';
    const report = await doctor();
    expect(report).toMatchObject(breaks('module', /No card software/));
    expect(report.stdout).toContain('no module recognises it');
  });
});

test('certificates that cannot sign are told apart', async () => {
  const [expired, early, encrypting] = await Promise.all([
    issue({key: 'p256', notBefore: new Date(Date.now() - 9 * DAY), notAfter: new Date(Date.now() - DAY)}),
    issue({key: 'p256', notBefore: new Date(Date.now() + DAY)}),
    issue({key: 'p256', keyUsage: ['keyAgreement']}),
  ]);
  for (const [entries, words] of [
    [[expired, early], /(?=[^]*has expired)(?=[^]*not yet valid)/],
    [[encrypting], /no signing key/],
  ] as const) {
    const token = await createSoftHsm([...entries]);
    const {doctor} = await person(token.env);
    const report = await doctor().finally(token.remove);
    expect(report).toMatchObject({firstBroken: {link: 'certificate'}, stdout: expect.stringMatching(words)});
  }
});
