/** crypto.stream, workers, the manual's samples for keys and signing, and the demo's page for keys. */
/* global digest, feed, hex, nextMessage */
import {createHash, createPublicKey, verify} from 'node:crypto';
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {calculateJwkThumbprint, jwtVerify} from 'jose';
import {afterAll, afterEach, beforeAll, expect, test, vi} from 'vitest';
import {serveSite} from '../../demo/server/serve.ts';
import {describeInBrowsers, expectAccessible, launchBrowser, testOnce} from '../support/browser/index.ts';
import {DIST, ROOT} from '../support/build.ts';
import {samples} from '../support/manual.ts';
import {issue} from '../support/pki.ts';
import {startInPage} from '../support/run-sample.ts';
import {html, startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';
import {signingSamples} from './manual/signing.ts';

vi.mock('../../demo/built-path.ts', () => ({builtPath: (name) => join(DIST, name)}));

const credential = await issue({key: 'rsa2048'});
const [token, site, demo] = await Promise.all([
  createSoftHsm([credential, {certificate: credential.chain[0]}]),
  startSite(),
  serveSite([credential.chain[0]]),
]);
afterAll(() => Promise.all([token.remove(), site.close(), demo.close()]));

const serveScript = (path, source) => site.add(path, source, {'Content-Type': 'text/javascript'});
const JOSE = join(ROOT, 'node_modules/jose/dist/webapi');
for (const file of readdirSync(JOSE, {recursive: true}).filter((name) => name.endsWith('.js'))) {
  serveScript(`/jose/${file}`, readFileSync(join(JOSE, file)));
}
serveScript('/cardsign.js', readFileSync(join(DIST, 'sdk/index.js')));
serveScript('/cardsign-worker.js', readFileSync(join(DIST, 'sdk/worker.js')));
site.add(
  '/',
  html(`<script type="importmap">{"imports": {"jose": "/jose/index.js"}}</script><script>
    const hex = (buffer) => new Uint8Array(buffer).toHex();
    const nextMessage = (worker) => new Promise((resolve, reject) => {
      worker.onmessage = ({data}) => resolve(data);
      worker.onerror = reject;
    });
  </script>`),
);

const [siteKeySample, cardSample, hashSample, encryptSample, pageSample, workerSample, ...untested] =
  samples('docs/keys.md');
serveScript('/signer.js', workerSample);

describeInBrowsers('streams, workers and examples', (kind) => {
  let browser;
  beforeAll(async () => (browser = await launchBrowser(kind, {env: token.env})) && undefined);
  afterEach(() => browser.closeTabs());
  afterAll(() => browser?.close());

  signingSamples(kind, () => ({browser, site, token, credential}));

  const startSample = async (source, outcome) =>
    startInPage(await browser.openTab(site.freshOrigin()), source, {outcome});
  const runSample = async (source, outcome) => (await startSample(source, outcome)).value();

  test('the guide’s samples with site keys do what it says', async () => {
    expect(untested).toEqual([]);
    const {id, account, jwk, signature} = await runSample(
      siteKeySample,
      '{id: key.id, account, jwk, signature: hex(signature)}',
    );
    expect([id, account]).toEqual([await calculateJwkThumbprint(jwk), 'alice']);
    const key = {key: createPublicKey({key: jwk, format: 'jwk'}), dsaEncoding: 'ieee-p1363'};
    expect(verify('sha256', Buffer.from('from your server'), key, Buffer.from(signature, 'hex'))).toBe(true);

    expect(await runSample(hashSample, `hex(await sha256(new Blob(['abc'.repeat(3e6)])))`)).toBe(
      createHash('sha256').update('abc'.repeat(3e6)).digest('hex'),
    );
    const opened = `new TextDecoder().decode(await crypto.subtle.decrypt({name: 'AES-GCM', iv}, key, sealed))`;
    expect(await runSample(encryptSample, opened)).toBe('Dear diary');
    const isValid = `await crypto.subtle.verify('HMAC', key, mac, new TextEncoder().encode('Hello'))`;
    expect(await runSample(pageSample, isValid)).toBe(true);
  });

  testOnce(kind)('the guide’s sample signs a JWT with a card', async () => {
    const call = await startSample(cardSample, 'jwt');
    await (await browser.nextWindow()).press(/^Allow$/);
    await (await browser.nextWindow()).approve(token.pin);
    expect((await jwtVerify(await call.value(), credential.publicKey)).payload.order).toBe(1042);
  });

  testOnce(kind)('the demo signs a JWT with a site key, and with a card key from the chooser', async () => {
    const tab = await browser.openTab(`${demo.origin}/keys`);
    await tab.click('Create a key');
    await tab.waitForText('Key created');
    await tab.goto(`${demo.origin}/keys`);
    await tab.click(/^Sign a JWT$/);
    expect(await tab.waitForText(/“signatures”\s+1/)).toContain('Verified in this page');

    await tab.click('Choose a key…');
    await (await browser.nextWindow()).press(/^Allow$/);
    await tab.click('Sign a JWT with the card…');
    await (await browser.nextWindow()).approve(token.pin);
    await tab.waitForText('Verified by the server');
    await expectAccessible(tab);

    await tab.click('Delete the key');
    expect(await tab.waitForText('Create a key')).not.toContain('demo-device');
  });

  test('a digest outlives its background, stopped during a step and between steps', async () => {
    const tab = await browser.openTab(site.freshOrigin());
    await tab.evaluate(() => {
      globalThis.digest = crypto.stream.digest('SHA-256');
      globalThis.feed = (count) => digest.processData(new Uint8Array(count).fill(count % 251));
    });
    const counts = [30_000_001, 5, 9_000_000];
    const first = await tab.start((count) => feed(count), counts[0]);
    await browser.stopBackground();
    await first.value();
    await browser.stopBackground();
    const last = await tab.start((rest) => (rest.forEach(feed), digest.complete().then(hex)), counts.slice(1));
    const expected = createHash('sha256');
    for (const count of counts) expected.update(Buffer.alloc(count, count % 251));
    expect(await last.value()).toBe(expected.digest('hex'));
  });

  test('a classic worker’s early calls wait for the bridge, which its own handlers never see', async () => {
    serveScript(
      '/classic.js',
      `importScripts('/cardsign-worker.js');
      const seen = [];
      const early = crypto.queryKey({name: 'shared'}, {prompt: false});
      onmessage = async ({data}) => {
        seen.push(data);
        const signing = crypto.stream.sign('HS256', (await early)[0]);
        signing.oncomplete = async () => {
          await crypto.keys.generateKey('made-in-worker', {name: 'AES-GCM', length: 128}, false, ['encrypt']);
          const {name, reason} = await crypto.keys.generateKey('shared', 'HS256', false, ['sign']).catch((e) => e);
          postMessage({seen, mac: signing.result, failure: {name, reason}});
        };
        for (const part of ['a\\ud83d', '\\ude00']) signing.processData(part);
        signing.complete();
      };
      postMessage('waiting');`,
    );
    const tab = await browser.openTab(site.freshOrigin());
    const {value, error} = await tab.outcomeOf(async () => {
      const worker = new Worker('/classic.js');
      await nextMessage(worker);
      const key = await crypto.keys.generateKey('shared', 'HS256', false, ['sign', 'verify']);
      await crypto.keys.share(worker);
      worker.postMessage('go');
      const {seen, mac, failure} = await nextMessage(worker);
      const {name, reason} = await crypto.keys.generateKey('shared', 'HS256', false, ['sign']).catch((e) => e);
      return {
        seen,
        failures: [failure, {name, reason}],
        isValid: await crypto.subtle.verify('HMAC', key, mac, new TextEncoder().encode('a😀')),
        hasWorkersKey: await crypto.keys.has('made-in-worker'),
        notAWorker: await crypto.keys.share(window).catch((e) => e.name),
      };
    });
    expect(error).toBeUndefined();
    expect(value).toMatchObject({seen: ['go'], isValid: true, hasWorkersKey: true, notAWorker: 'TypeError'});
    expect(value.failures[0]).toEqual({...value.failures[1], reason: expect.any(String)});
  });

  test('a worker of an embedded page is refused as its page is', async () => {
    serveScript(
      '/lister.js',
      `import '/cardsign-worker.js'; postMessage(await crypto.keys.list().catch((e) => e.name));`,
    );
    const inner = site.freshOrigin();
    site.add('/outer', html(`<iframe src="${inner}/"></iframe>`));
    const frame = await (await browser.openTab(`${site.freshOrigin()}/outer`)).frame(inner);
    const outcome = await frame.outcomeOf(() => {
      const worker = new Worker('/lister.js', {type: 'module'});
      crypto.keys.share(worker);
      return nextMessage(worker);
    });
    expect(outcome).toEqual({value: 'SecurityError'});
  });
});
