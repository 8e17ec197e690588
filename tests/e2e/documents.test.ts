import {spawnSync} from 'node:child_process';
import {readdirSync, readFileSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {calculateJwkThumbprint} from 'jose';
import {afterAll, afterEach, beforeAll, beforeEach, expect, test} from 'vitest';
import {HOST_NAME} from '../../core/messages/host.ts';
import {serveSite} from '../../demo/server/serve.ts';
import {
  describeInBrowsers,
  expectAccessible,
  launchBrowser,
  testOnce,
  type Browser,
  type Tab,
} from '../support/browser/index.ts';
import type {Profile} from '../support/browser/profile.ts';
import {opensslCms, verifyCades} from '../support/openssl-cms.ts';
import {intermediate, issue, root} from '../support/pki.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const CMS = {format: 'cms', mediaType: 'text/plain', algorithm: 'ES256'};
const REFUSALS = [
  [{format: undefined}, 'invalid-argument', 'format'],
  [{format: 'jws'}, 'invalid-argument', 'format'],
  [{mediaType: undefined}, 'invalid-argument', 'mediaType'],
  [{nonce: 'n'}, 'invalid-argument', 'nonce'],
  [{reason: 'Approval'}, 'invalid-argument', 'reason'],
  [{format: 'pades', appearance: {page: 0, rect: [0, 0, 9, 9]}}, 'invalid-argument', 'appearance.page'],
  [{format: 'pades', appearance: {page: 1, rect: [0, 0, 9, 0]}}, 'invalid-argument', 'appearance.rect'],
  [{algorithm: 'Ed25519'}, 'unsupported-algorithm', 'Ed25519'],
  [{algorithm: 'HS256'}, 'unsupported-algorithm', 'HS256'],
  [{format: 'pades', mediaType: undefined}, 'invalid-data', 'PDF'],
] as const;

const [rsa, p256, bare] = await Promise.all([
  issue({commonName: 'Test RSA', key: 'rsa2048'}),
  issue({commonName: 'Test P-256', key: 'p256'}),
  issue({key: 'p256'}),
]);
const [token, site, demo] = await Promise.all([
  createSoftHsm([rsa, p256, {privateKey: bare.privateKey}, {certificate: intermediate.certificate}]),
  startSite(),
  serveSite([root.certificate]),
]);
afterAll(() => Promise.all([token.remove(), site.close(), demo.close()]));

/** Has the profile's launcher copy all that the browser sends to the host into a file. */
function recordNativeMessages({env}: Profile): () => Buffer {
  const folder = dirname(env.HOME);
  const names = readdirSync(folder, {recursive: true, encoding: 'utf8'});
  const launcher = join(
    folder,
    names.find((name) => name.endsWith(`${HOST_NAME}.sh`))!,
  );
  const log = join(env.HOME, 'native-messages');
  writeFileSync(log, '');
  writeFileSync(launcher, readFileSync(launcher, 'utf8').replace(/^exec "\$node"/m, `tee -a '${log}' | "$$node"`));
  return () => readFileSync(log);
}

describeInBrowsers('signDocument', (kind) => {
  let browser: Browser;
  let tab: Tab;
  let sentToHost: () => Buffer;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: token.env});
    sentToHost = recordNativeMessages(browser.profile);
    await browser.restart();
  });
  beforeEach(async () => {
    tab = await browser.openTab(site.freshOrigin());
  });
  afterEach(() => browser.closeTabs());
  afterAll(() => browser?.close());

  /** Signs a file of the site, and uploads the result as a page would. */
  async function ask(content: Uint8Array, options: object) {
    site.add('/document', content);
    return tab.start(async (given) => {
      const key = given.granted ? (await crypto.queryKey({algorithm: 'RSA'}))[0] : given.key;
      const blob = await crypto.signDocument(await (await fetch('/document')).blob(), {...given, key});
      await fetch('/', {method: 'POST', body: blob});
      return blob.type;
    }, options);
  }
  const uploaded = () => site.requests.findLast(({method}) => method === 'POST')!.body;

  testOnce(kind)('a detached signature covers a Windows file byte for byte, and passes over Ed25519', async () => {
    const content = Buffer.from('\ufeffZoë agrees\r\n', 'utf16le');
    const call = await ask(content, {...CMS, algorithm: ['Ed25519', 'ES256']});
    const window = await browser.nextWindow();
    await window.waitForText('Zoë agrees');
    await window.approve(token.pin);
    expect(await call.value()).toBe('application/pkcs7-signature');
    expect(verifyCades(uploaded(), content)).toEqual(content);
    const printed = opensslCms(uploaded(), '-cmsout', '-print').toString();
    expect(printed).toMatch(/eContent: <ABSENT>[^]*signingTime/);
    expect(printed).toContain('UTF8STRING:text/plain');
  });

  test('a granted key encloses 4 MB, of which only a digest reaches the host', async () => {
    const content = Buffer.from('One more line of the contract.\n'.repeat(130_000));
    const before = sentToHost().length;
    const call = await ask(content, {...CMS, algorithm: 'PS384', detached: false, granted: true});
    await (await browser.nextWindow()).press(/^Allow$/);
    await (await browser.nextWindow()).approve(token.pin);
    expect(await call.value()).toBe('application/pkcs7-mime');
    expect(verifyCades(uploaded()).equals(content)).toBe(true);
    const sent = sentToHost().subarray(before);
    expect(sent.toString()).toContain('SHA-384');
    expect(sent.length).toBeLessThan(4096);
  });

  testOnce(kind)('a key without a certificate is greyed out, even when it is asked for', async () => {
    const key = await calculateJwkThumbprint(bare.publicKey.export({format: 'jwk'}));
    const call = await ask(Buffer.from('I agree'), {...CMS, key});
    const window = await browser.nextWindow();
    await window.waitForText(/no certificate/i);
    expect((await window.controls('radio')).filter(({enabled}) => enabled)).toEqual([]);
    await window.cancel();
    expect(await call.error()).toMatchObject({name: 'NotFoundError', reason: 'no-usable-key'});
  });

  test('bad options and data are refused by name, with no window', async () => {
    for (const [options, reason, named] of REFUSALS) {
      const {error} = await tab.outcomeOf((given) => crypto.signDocument('I agree', given), {...CMS, ...options});
      expect(error, named).toMatchObject({reason, message: expect.stringContaining(named)});
    }
  });

  testOnce(kind)('a site’s own key is refused, having no certificate', async () => {
    const {error} = await tab.outcomeOf(async (options) => {
      const key = await crypto.keys.generateKey('own', {name: 'ECDSA', namedCurve: 'P-256'}, false, ['sign']);
      return crypto.signDocument('I agree', {...options, key});
    }, CMS);
    expect(error).toMatchObject({name: 'InvalidAccessError', message: expect.stringContaining('no certificate')});
  });

  test('one byte past 256 MiB is refused', async () => {
    const {error} = await tab.outcomeOf((options) => {
      const mebibyte = new Blob([new Uint8Array(2 ** 20)]);
      return crypto.signDocument(new Blob([...Array(256).fill(mebibyte), '.']), options);
    }, CMS);
    expect(error).toMatchObject({name: 'QuotaExceededError', message: expect.stringContaining('256 MiB')});
  });

  test('a large file that is wrong at its end leaves no window, and the mended one is signed', async () => {
    const json = (end: string) => Buffer.from(`[${'1,\n'.repeat(3 * 2 ** 20)}1${end}`);
    const options = {...CMS, mediaType: 'application/json'};
    expect(await (await ask(json('}'), options)).error()).toMatchObject({name: 'DataError'});
    await browser.noWindows();

    const call = await ask(json(']'), options);
    await (await browser.nextWindow()).approve(token.pin);
    await call.value();
    expect(verifyCades(uploaded(), json(']')).equals(json(']'))).toBe(true);
  });

  test('the demo signs a dropped PDF, and offers it for download', async () => {
    await tab.goto(`${demo.origin}/documents`);
    await tab.evaluate(`import('/sample-pdf.js').then(({samplePdf}) => {
      const create = URL.createObjectURL;
      URL.createObjectURL = (blob) => create((globalThis.offered = blob));
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(samplePdf());
      document.getElementById('drop').dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));
    })`);
    await tab.click('Sign…');
    const window = await browser.nextWindow();
    await window.waitForText('Purchase order 1042');
    await window.choose(/Test RSA/);
    await window.approve(token.pin);
    await tab.control('Download purchase-order-signed.pdf', 'link');
    await expectAccessible(tab);

    const file = join(browser.profile.env.HOME, 'signed.pdf');
    writeFileSync(file, await tab.evaluate<[], string>('offered.bytes().then((bytes) => bytes.toBase64())'), 'base64');
    const {stdout} = spawnSync('pdfsig', ['-no-ocsp', '-nocert', file], {encoding: 'utf8'});
    expect(stdout).toMatch(/Test RSA[^]*ETSI.CAdES.detached[^]*Total document signed[^]*Signature is Valid/);
  });
});
