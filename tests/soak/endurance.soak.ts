/** Many signatures in a row and many tabs at once, on the virtual PIV card. */
import {createHash, verify} from 'node:crypto';
import {afterAll, beforeAll, expect, onTestFinished, test} from 'vitest';
import {describeInBrowsers, waitFor} from '../support/browser/index.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {HostClient} from '../support/host-client.ts';
import {hostProcesses} from '../support/processes.ts';
import {running} from './faults.ts';
import {growth, judgedProcesses, memoryOf} from './memory.ts';
import {signing} from './operations.ts';
import {attend} from './person.ts';
import {complete} from './request.ts';
import {credentials, openScene, PLACES, type Scene} from './scene.ts';

const SIGNATURES = 1000;
const BATCH = 40;
const TABS = 20;
const FLAT = 1.15;

function expectFlat(what: string, samples: number[]): void {
  console.log(`${what}, MiB: ${samples.join(' ')}`);
  expect(growth(samples), what).toBeLessThan(FLAT);
}

test(`one host makes ${SIGNATURES} signatures, each with its own login`, async () => {
  const rig = await startCardRig();
  onTestFinished(() => rig.stop());
  await rig.insert(new PivCard(credentials, PLACES.card));
  // Otherwise V8 widens and narrows its young generation by more than any leak that is looked for.
  const host = new HostClient({...rig.env, NODE_OPTIONS: '--max-semi-space-size=1'});
  onTestFinished(async () => void (await host.close()));
  const {publicKey} = credentials['9c'];
  const access = {
    token: (await host.inventory()).tokens[0]!.id,
    publicKey: publicKey.export({type: 'spki', format: 'der'}).toString('base64'),
    pin: PLACES.card.pin,
    confirmedLastTry: false,
  };
  const processes = (): number[] => hostProcesses(host.home).map(({pid}) => pid);
  const pids = processes();

  const samples: number[] = [];
  for (let count = 1; count <= SIGNATURES; count++) {
    const message = Buffer.from(`Signature ${count}`);
    const data = createHash('sha256').update(message).digest('base64');
    const [signature] = await host.sign({...access, inputs: [{scheme: 'ECDSA', hash: 'SHA-256', data}]});
    expect(verify('sha256', message, {key: publicKey, dsaEncoding: 'ieee-p1363'}, signature!)).toBe(true);
    if (count % 50 === 0) samples.push(memoryOf(pids));
  }
  expect(processes()).toEqual(pids);
  expectFlat('host and module', samples);
  await host.close();
  expect(processes()).toEqual([]);
});

describeInBrowsers('endurance', (kind) => {
  let scene: Scene;
  beforeAll(async () => {
    scene = await openScene(kind);
  });
  afterAll(() => scene?.close());

  test(`a page gets ${SIGNATURES} signatures in batches of ${BATCH}`, async () => {
    const samples = {host: [] as number[], all: [] as number[]};
    for (let done = 0; done < SIGNATURES; done += BATCH) {
      const texts = Array.from({length: BATCH}, (_, index) => `Signature ${done + index}`);
      await complete({browser: scene.browser}, signing(scene, texts));
      if (done % (4 * BATCH) > 0) continue;
      await scene.browser.releaseMemory();
      samples.host.push(memoryOf(running(scene)));
      samples.all.push(memoryOf(judgedProcesses()));
    }
    expect(scene.card.commands.filter(({name}) => name === 'GENERAL AUTHENTICATE')).toHaveLength(SIGNATURES);
    expectFlat(`host and modules under ${kind}`, samples.host);
    expectFlat(`${kind} with its host`, samples.all);
  });

  test(`${TABS} tabs ask at once, share one host, and each gets its own signature`, async () => {
    const {browser, site} = scene;
    const before = memoryOf(judgedProcesses());
    const operations = [];
    for (let index = 0; index < TABS; index++) {
      const origin = site.freshOrigin();
      operations.push(signing({origin, tab: await browser.openTab(origin)}, [`Tab ${index}`]));
    }
    const calls = await Promise.all(operations.map((operation) => operation.start()));
    await waitFor('a window for each tab', async () => (await browser.windows()).length === TABS, 180_000);
    const peak = memoryOf(judgedProcesses());
    for (const window of await browser.windows()) {
      await window.bringToFront();
      await waitFor('Sign to arm', async () => {
        const sight = await attend(window, PLACES.card);
        if (sight?.state === 'armed') return true;
        throw new Error(JSON.stringify(sight));
      });
      expect(running(scene, '/host.js')).toHaveLength(1);
      expect(running(scene, '/pkcs11-worker.js')).toHaveLength(2);
      await window.pressKey('Enter');
    }
    for (const [index, call] of calls.entries()) await operations[index]!.accept((await call.value()) as never);

    await browser.closeTabs();
    await waitFor('the idle host and its modules to end', () => running(scene).length === 0);
    await waitFor(`the memory to fall back to ${before} MiB`, async () => {
      await browser.releaseMemory();
      return memoryOf(judgedProcesses()) < before * FLAT;
    });
    console.log(
      `${kind} with its host, MiB: ${before} before the tabs, ${peak} with them, ${memoryOf(judgedProcesses())} after`,
    );
  });
});
