import {afterAll, expect, onTestFinished, test} from 'vitest';
import {waitFor} from '../support/browser/wait.ts';
import {createFaultModule, type Fault} from '../support/fault-module/index.ts';
import {HostClient} from '../support/host-client.ts';
import {issue} from '../support/pki.ts';
import {hostProcesses} from '../support/processes.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const credential = await issue({key: 'p256'});
const [module, softHsm] = await Promise.all([
  createFaultModule(credential.certificate),
  issue({key: 'p256'}).then((other) => createSoftHsm([other])),
]);
afterAll(() => Promise.all([module.remove(), softHsm.remove()]));

const INPUT = {scheme: 'ECDSA', hash: 'SHA-256', data: Buffer.alloc(32).toString('base64')} as const;

function start(env = {}) {
  const host = new HostClient({...module.env, ...env});
  onTestFinished(() => host.close().then(() => {}));
  return host;
}

const besideSoftHsm = (...paths: string[]) =>
  start({...softHsm.env, CARDSIGN_MODULES: [...paths, softHsm.env.CARDSIGN_MODULES].join(':')});

async function connect(...faults: Fault[]) {
  module.reset(...faults);
  const host = start();
  const token = (await host.inventory(({tokens}) => tokens.length > 0)).tokens[0]!;
  const access = {token: token.id, publicKey: token.keys[0]!.publicKey, confirmedLastTry: false};
  return {host, token, access, sign: (pin, count = 1) => host.sign({...access, pin, inputs: Array(count).fill(INPUT)})};
}

test('a module that aborts and one for another processor are named, and cost no other token', async () => {
  module.reset('crash:C_Initialize');
  const foreign = module.foreignCopy();
  const {tokens, problems} = await besideSoftHsm(module.path, foreign).inventory(
    (found) => found.complete && found.problems.every(({kind}) => kind !== 'unresponsive'),
  );
  expect(tokens).toMatchObject([{label: softHsm.label}]);
  expect(Object.fromEntries(problems.map(({provider, kind}) => [provider, kind]))).toEqual({
    [module.path]: 'crashed',
    [foreign]: 'wrong-architecture',
  });
});

test('a module that hangs holds up no other, and ends with the connection', async () => {
  module.reset('hang:C_GetSlotList');
  const host = besideSoftHsm(module.path);
  const {id, keys} = (await host.inventory(({tokens}) => tokens.length > 0)).tokens[0]!;
  const access = {token: id, publicKey: keys[0]!.publicKey, pin: softHsm.pin, confirmedLastTry: false};
  expect(await host.sign({...access, inputs: [INPUT]})).toHaveLength(1);
  await waitFor('the hang', () => module.calls().includes('hang'));
  expect(await host.close()).toBe(0);
  expect(hostProcesses(host.home)).toEqual([]);
});

test('a module stuck in a signature does not outlive a killed host', async () => {
  const {host, sign} = await connect('hang:C_Sign');
  sign('123456').catch(() => {});
  await waitFor('the hang', () => module.calls().includes('hang'));
  expect(hostProcesses(host.home)).toHaveLength(2);
  process.kill(host.pid, 'SIGKILL');
  await waitFor('the module to end', () => hostProcesses(host.home).length === 0);
});

test('a crash in a signature does not send the PIN again, and printing does no harm', async () => {
  const {sign} = await connect('crash:C_Sign');
  await expect(sign('123456')).rejects.toMatchObject({reason: 'module-failed'});
  expect(module.calls()).toEqual(['login']);
  module.reset('print');
  expect(await sign('123456')).toEqual([Buffer.from('signed')]);
});

test('a wrong PIN is sent once and never signs, whatever the module is like', async () => {
  const {sign} = await connect('logged-in');
  for (const fault of ['logged-in', 'general-error', 'always-authenticate', 'one-use-login'] as const) {
    module.reset(fault);
    await expect(sign('000000', 3), fault).rejects.toMatchObject({reason: 'pin-incorrect', pin: {tries: 'low'}});
    expect([module.calls(), module.triesLeft()], fault).toEqual([['login'], 2]);
    expect(await sign('123456', 3), fault).toHaveLength(3);
  }
  module.reset('logged-in', 'never-logs-out');
  await expect(sign('000000')).rejects.toMatchObject({reason: 'card-failed'});
  expect(module.calls()).toEqual([]);
});

test('a keypad gets no PIN from the host', async () => {
  const {host, token, access, sign} = await connect('keypad');
  expect(token.pin.keypad).toBe(true);
  await sign(null);
  await host.call('changePin', {...access, pin: null, newPin: null});
  expect(module.calls()).toEqual(['login on keypad', 'sign', 'login on keypad', 'change on keypad']);
  module.reset('keypad', 'keypad-cancel');
  await expect(sign(null)).rejects.toMatchObject({reason: 'keypad-canceled', pin: {tries: 'unknown'}});
  module.reset('keypad', 'keypad-wrong');
  await expect(sign(null)).rejects.toMatchObject({reason: 'pin-incorrect'});
  expect(module.triesLeft()).toBe(2);
});

test('an RSA signature gets back the zeros that a module leaves out', async () => {
  const signature = Buffer.alloc(254, 1);
  const terse = await createFaultModule((await issue({key: 'rsa2048'})).certificate, {signature});
  onTestFinished(terse.remove);
  const host = start(terse.env);
  const {id, keys} = (await host.inventory(({tokens}) => tokens.length > 0)).tokens[0]!;
  const access = {token: id, publicKey: keys[0]!.publicKey, pin: '123456', confirmedLastTry: false};
  const signatures = await host.sign({...access, inputs: [{...INPUT, scheme: 'RSASSA-PKCS1-v1_5'}]});
  expect(signatures).toEqual([Buffer.concat([Buffer.alloc(2), signature])]);
});
