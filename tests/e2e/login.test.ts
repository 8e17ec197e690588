import {execFileSync} from 'node:child_process';
import {createHash, randomBytes} from 'node:crypto';
import {readFileSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {afterAll, afterEach, beforeAll, expect, test, vi} from 'vitest';
import {serveSite} from '../../demo/server/serve.ts';
import {describeInBrowsers, expectAccessible, launchBrowser, type Browser} from '../support/browser/index.ts';
import {DIST} from '../support/build.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {scratchFolder} from '../support/demo.ts';
import {sample} from '../support/manual.ts';
import {intermediate, pivCredentials, toPem} from '../support/pki.ts';
import {runInNode} from '../support/run-sample.ts';
import {html, startSite} from '../support/site.ts';

// The demo's server runs here from its source, and serves the built site.
vi.mock('../../demo/built-path.ts', () => ({builtPath: (name: string) => join(DIST, name)}));

const [rsa, p384, rig, site, demo] = await Promise.all([
  pivCredentials(),
  pivCredentials('p384'),
  startCardRig(),
  startSite(),
  serveSite([intermediate.certificate]),
]);
afterAll(() => Promise.all([rig.stop(), site.close(), demo.close()]));

function slotsUsed(card: PivCard) {
  const signings = card.commands.filter(({name, chained}) => name === 'GENERAL AUTHENTICATE' && !chained);
  return signings.map(({p2}) => p2.toString(16));
}

/** What OpenSSL says of an RS256 token, knowing only Web eID's rule for the signed bytes. */
function opensslVerdict(token, origin: string, nonce: string) {
  const cwd = scratchFolder(tmpdir());
  const openssl = (line: string, input) => execFileSync('openssl', line.split(' '), {cwd, input, encoding: 'utf8'});
  openssl('x509 -pubkey -noout -out key', toPem(Buffer.from(token.unverifiedCertificate, 'base64')));
  writeFileSync(join(cwd, 'signature'), Buffer.from(token.signature, 'base64'));
  const digests = [origin, nonce].map((text) => createHash('sha256').update(text).digest());
  return openssl('dgst -sha256 -verify key -signature signature', Buffer.concat(digests));
}

const [README_PAGE, README_SERVER] = ['html', 'js'].map((language) =>
  sample('README.md#a-signed-form-in-ten-lines', language),
);

/** What the README's server prints for a request, with this test's origin. */
function runReadmeServer({headers, body}, origin: string, nonce: string) {
  const given = `import {readFile} from 'node:fs/promises';
    const request = new Response(${JSON.stringify(String(body))}, {headers: {'content-type': '${headers['content-type']}'}});
    const session = {takeNonce: () => '${nonce}'};`;
  const files = {'root-ca.pem': toPem(intermediate.certificate)};
  return runInNode(README_SERVER.replace('https://shop.example', origin), {given}, files);
}

describeInBrowsers('card login', (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: rig.env});
  });
  afterEach(async () => {
    await browser.closeTabs();
    await rig.remove();
  });
  afterAll(() => browser?.close());

  async function insert(contents) {
    const card = new PivCard(contents);
    await rig.insert(card);
    return card;
  }

  test("gives Web eID's token, made by the authentication key alone", async () => {
    const card = await insert(rsa);
    const [origin, nonce] = [site.freshOrigin(), `${randomBytes(32).toString('base64')}é`];
    const call = await (await browser.openTab(origin)).start((text) => crypto.authenticate(text), nonce);
    const window = await browser.nextWindow();
    const keys = await window.keys();
    expect((await window.text()).replaceAll(/\s+/g, ' ')).toContain(`Sign in to ${origin}`);
    expect(keys).toHaveLength(4);
    expect(keys.filter(({enabled}) => enabled)).toMatchObject([
      {name: expect.stringContaining('Cardholder Authentication'), checked: true},
    ]);
    await window.waitForText('Not for signing in');
    await expectAccessible(window);
    await window.approve(card.pin);

    const token = await call.value();
    expect(token).toEqual({
      unverifiedCertificate: Buffer.from(rsa['9a'].certificate).toString('base64'),
      algorithm: 'RS256',
      signature: expect.stringMatching(/^[A-Za-z\d+/]{342}==$/),
      format: 'web-eid:1.0',
      appVersion: expect.stringMatching(/^pkg:npm\/cardsign@\d/),
    });
    expect(opensslVerdict(token, origin, nonce)).toContain('Verified OK');
    expect(slotsUsed(card)).toEqual(['9a']);
  });

  test('refuses a bad nonce without a window', async () => {
    const tab = await browser.openTab(site.freshOrigin());
    const names = await tab.evaluate(() => {
      const nonces = ['a'.repeat(43), 'a'.repeat(129), `${'a'.repeat(44)}\ud800`, new Uint8Array(64), undefined];
      return Promise.all(nonces.map((nonce) => crypto.authenticate(nonce).catch(({name}) => name)));
    });
    expect(names).toEqual(['TypeError', 'QuotaExceededError', 'TypeError', 'TypeError', 'TypeError']);
  });

  test('offers no key of another issuer, and ends when the signal fires', async () => {
    await insert(p384);
    const tab = await browser.openTab(site.freshOrigin());
    const call = await tab.start(() => {
      const {signal} = (globalThis.login = new AbortController());
      return crypto.authenticate('a'.repeat(128), {issuers: ['CN=Another CA'], signal});
    });
    const window = await browser.nextWindow();
    expect((await window.keys()).filter(({enabled}) => enabled)).toEqual([]);
    await window.waitForText('does not accept its issuer');
    await tab.evaluate(() => globalThis.login.abort());
    expect(await call.error()).toMatchObject({name: 'AbortError'});
    await window.closed();
  });

  test('the demo keeps a session, accepts a signed order and refuses its tampered copies', async () => {
    const card = await insert(p384);
    const tab = await browser.openTab(demo.origin);
    await tab.control(/^Sign in/);
    await tab.click(/^Sign in/);
    await (await browser.nextWindow()).approve(card.pin);
    await tab.waitForText('Signed in as Test Cardholder');
    await tab.goto(`${demo.origin}/?again`);

    await tab.fill(/^Quantity/, '7');
    await tab.click(/^Sign and send/);
    const window = await browser.nextWindow();
    await window.waitForText('Smart card reader');
    await window.approve(card.pin);
    await tab.waitForText('Test Cardholder signed for 7 × Smart card reader');
    expect(slotsUsed(card)).toEqual(['9a', '9c']);

    for (const [button, code] of [
      [/^Change the quantity/, '(form-field-altered)'],
      [/^Change the signed data/, '(bad-signature)'],
      [/^Send it again/, '(nonce-spent)'],
    ] as const) {
      await tab.click(button);
      expect(await tab.waitForText(code)).toContain('Refused by the server');
    }
    expect(await tab.evaluate(() => document.getElementById('orders').innerText.trim())).toBe('7 × Smart card reader');
    await expectAccessible(tab);

    await tab.click(/^Sign out/);
    await tab.control(/^Sign in/);
  });

  test("the README's ten lines sign a form and verify it", async () => {
    expect([README_PAGE, README_SERVER].map((code) => code.split('\n').length)).toEqual([5, 5]);
    expect([sample('docs/forms.md', 'html'), sample('docs/forms.md')]).toEqual([README_PAGE, README_SERVER]);
    const card = await insert(p384);
    const [origin, nonce] = [site.freshOrigin(), randomBytes(32).toString('base64')];
    site.add('/cardsign.js', readFileSync(join(DIST, 'sdk/index.js')), {'Content-Type': 'text/javascript'});
    site.add('/shop', html(README_PAGE.replace('{{nonce}}', nonce)));
    site.add('/orders', html('Thank you'));

    const tab = await browser.openTab(`${origin}/shop`);
    await tab.fill(/^Amount/, '250');
    await tab.click(/^Sign and send/);
    await (await browser.nextWindow()).approve(card.pin);
    await tab.waitForText('Thank you');
    const posted = site.requests.find(({url}) => url.href === `${origin}/orders`);
    expect(runReadmeServer(posted, origin, nonce)).toBe('Test Cardholder ordered for 250');
  });
});

test("the demo's server takes no order or token outside a session, and no post from another site", async () => {
  const post = (name: string, origin = demo.origin) =>
    fetch(`${demo.origin}/api/${name}`, {method: 'POST', headers: {origin}, body: '{}'});
  expect(await (await post('order')).json()).toMatchObject({valid: false, code: 'signed-out'});
  expect(await (await post('login')).json()).toMatchObject({valid: false, code: 'nonce-spent'});
  expect((await post('nonce', site.origin)).status).toBe(403);
});
