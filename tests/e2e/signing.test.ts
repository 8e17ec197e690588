import {createHash} from 'node:crypto';
import {calculateJwkThumbprint, compactVerify, flattenedVerify} from 'jose';
import {afterAll, afterEach, beforeAll, beforeEach, describe, expect, test} from 'vitest';
import {describeInBrowsers, launchBrowser, testOnce, type Browser, type Tab} from '../support/browser/index.ts';
import {intermediate, issue, root, type Credential} from '../support/pki.ts';
import {html, startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const TEXT = 'I agree to pay 120 € — Zoë';
const PLAIN = {algorithm: 'RS256', mediaType: 'text/plain'};

const [rsa, p256, p384, p521, ed25519] = await Promise.all([
  issue({commonName: 'Test RSA', key: 'rsa2048'}),
  issue({commonName: 'Test P-256', key: 'p256'}),
  issue({commonName: 'Test P-384', key: 'p384'}),
  issue({commonName: 'Test P-521', key: 'p521'}),
  issue({commonName: 'Test Ed25519', key: 'ed25519'}),
]);
const authorities = [intermediate, root].map(({certificate}) => ({certificate}));
const token = await createSoftHsm([rsa, p256, p384, p521, ed25519, ...authorities]);
const site = await startSite();
afterAll(async () => {
  token.remove();
  await site.close();
});

const idOf = ({publicKey}: Credential) => calculateJwkThumbprint(publicKey.export({format: 'jwk'}));
const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64');

async function verify(jws: string, {publicKey}: Credential) {
  const {payload, protectedHeader} = await compactVerify(jws, publicKey);
  return {bytes: [...payload], text: Buffer.from(payload).toString(), header: protectedHeader};
}

describeInBrowsers('signing with SoftHSM', (kind) => {
  let browser: Browser;
  let origin: string;
  let tab: Tab;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: token.env});
  });
  beforeEach(async () => {
    origin = site.freshOrigin();
    tab = await browser.openTab(origin);
  });
  afterEach(() => browser.closeTabs());
  afterAll(() => browser?.close());

  const ask = (...args: unknown[]) => tab.start((...given) => crypto.signData(...given), ...args);

  async function approve(call, window?) {
    await (window ?? (await browser.nextWindow())).approve(token.pin);
    return call.value();
  }

  test('the positional form signs what the window shows, under a header of the extension’s own', async () => {
    const before = Math.floor(Date.now() / 1000);
    const call = await ask(
      TEXT,
      'text/plain',
      'Order 17',
      'RS256',
      'CN=Another CA',
      'cn=test root ca, o=cardsign tests',
    );
    const window = await browser.nextWindow();
    const shown = await window.waitForText(TEXT);
    expect(shown).toContain(new URL(origin).host);
    expect(shown).toContain('Order 17');

    const {text, header} = await verify(await approve(call, window), rsa);
    expect(text).toBe(TEXT);
    expect(header).toEqual({
      alg: 'RS256',
      kid: await idOf(rsa),
      x5c: [rsa.certificate, ...rsa.chain].map(base64),
      'x5t#S256': createHash('sha256').update(rsa.certificate).digest('base64url'),
      cty: 'text/plain',
      iat: expect.toSatisfy((time) => time >= before && time <= Date.now() / 1000),
      origin,
    });
  });

  testOnce(kind)('the options form takes a summary, a name, a nonce and CA names', async () => {
    const call = await ask('{"total": 120}', {
      algorithm: {name: 'rsa-pss', hash: 'SHA-256'},
      mediaType: 'application/json',
      issuers: ['/O=Cardsign Tests/CN=Test Issuing CA'],
      summary: 'Your order',
      name: 'order.json',
      nonce: 'n-0S6_WzA2Mj',
      timeout: 600_000,
    });
    const window = await browser.nextWindow();
    const shown = await window.waitForText(/total\s+120/);
    expect(shown).toContain('Your order');
    expect(shown).toContain('order.json');

    const {text, header} = await verify(await approve(call, window), rsa);
    expect(text).toBe('{"total": 120}');
    expect(header).toMatchObject({alg: 'PS256', cty: 'application/json', nonce: 'n-0S6_WzA2Mj'});
  });

  // RS256 and PS256 are above.
  testOnce(kind).each([
    ['RS384', rsa],
    ['RS512', rsa],
    ['PS384', rsa],
    ['PS512', rsa],
    ['ES256', p256],
    ['ES384', p384],
    ['ES512', p521],
    ['Ed25519', ed25519],
    ['EdDSA', ed25519],
  ])('%s verifies', async (algorithm, credential) => {
    const {text, header} = await verify(await approve(await ask(TEXT, {...PLAIN, algorithm})), credential);
    expect({text, alg: header.alg}).toEqual({text: TEXT, alg: algorithm});
  });

  testOnce(kind)('of a list of algorithms, the first that the chosen key can do is used', async () => {
    const nested = {name: 'ECDSA', params: {hash: {name: 'SHA-384'}}};
    const call = await ask(TEXT, {...PLAIN, algorithm: ['RS256', 'ES256', nested]});
    const window = await browser.nextWindow();
    await window.choose('Test P-384');
    expect((await verify(await approve(call, window), p384)).header.alg).toBe('ES384');
  });

  testOnce(kind)('`key` leaves only that key to choose', async () => {
    const call = await ask(TEXT, {...PLAIN, algorithm: ['RS256', 'ES256'], key: await idOf(p256)});
    const window = await browser.nextWindow();
    const enabled = (await window.keys()).filter((key) => key.enabled);
    expect(enabled.map(({name}) => name)).toEqual([expect.stringContaining('Test P-256')]);
    expect((await verify(await approve(call, window), p256)).text).toBe(TEXT);
  });

  testOnce(kind)('the JSON serialization verifies', async () => {
    const jws = JSON.parse(await approve(await ask(TEXT, {...PLAIN, serialization: 'json'})));
    expect(Buffer.from((await flattenedVerify(jws, rsa.publicKey)).payload).toString()).toBe(TEXT);
  });

  testOnce(kind)('a detached JWS verifies once its payload is put back', async () => {
    const [header, payload, signature] = (await approve(await ask(TEXT, {...PLAIN, detached: true}))).split('.');
    expect(payload).toBe('');
    const whole = [header, Buffer.from(TEXT).toString('base64url'), signature].join('.');
    expect((await verify(whole, rsa)).text).toBe(TEXT);
  });

  test('a File brings its own type and name', async () => {
    const call = await tab.start(() =>
      crypto.signData(new File(['a,b\r\n'], 'table.csv', {type: 'text/csv'}), {algorithm: 'RS256'}),
    );
    const window = await browser.nextWindow();
    await window.waitForText('table.csv');
    expect(await verify(await approve(call, window), rsa)).toMatchObject({text: 'a,b\r\n', header: {cty: 'text/csv'}});
  });

  test('a view’s bytes are signed as they were at the call, however they are decoded', async () => {
    const call = await tab.start((options) => {
      const bytes = new Uint8Array([0x21, 0x63, 0x61, 0x66, 0xe9, 0x21]);
      const signed = crypto.signData(bytes.subarray(1, 5), options);
      bytes.fill(0x78);
      return signed;
    }, PLAIN);
    const window = await browser.nextWindow();
    expect(await window.waitForText('café')).toContain('Windows-1252');
    expect((await verify(await approve(call, window), rsa)).bytes).toEqual([0x63, 0x61, 0x66, 0xe9]);
  });

  test('a CA name may be DER', async () => {
    const hex = '303031173015060355040a130e436172647369676e2054657374733115301306035504030c0c5465737420526f6f74204341';
    const name = Buffer.from(hex, 'hex');
    expect(Buffer.from(root.certificate).includes(name)).toBe(true);
    const call = await tab.start(
      (der) => crypto.signData('text', 'text/plain', null, 'RS256', new Uint8Array(der).buffer),
      [...name],
    );
    expect((await verify(await approve(call), rsa)).text).toBe('text');
  });

  test('supports answers at once, and getSigningStatus finds the host', async () => {
    const asked = ['ES256', 'ps512', {name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256'}, 'none', 'RS1', null];
    const answers = await tab.evaluate((all) => all.map((algorithm) => crypto.supports(algorithm)), asked);
    expect(answers).toEqual([true, true, true, false, false, false]);
    expect(await tab.evaluate(() => crypto.getSigningStatus())).toEqual({
      version: expect.stringMatching(/^\d+\.\d+\.\d+$/),
      host: 'ready',
    });
  });

  test('the API is there before the first script, and adds nothing to the DOM', async () => {
    const source = html('<script>window.seen = typeof crypto.signData</script>');
    site.add('/first', source);
    await tab.goto(`${origin}/first`);
    expect(await tab.evaluate(() => window.seen)).toBe('function');
    await approve(await ask(TEXT, PLAIN));
    expect(
      await tab.evaluate(() =>
        [...document.querySelectorAll('*')].map((node) => node.nodeName + node.attributes.length),
      ),
    ).toEqual(
      await tab.evaluate(
        (text) =>
          [...new DOMParser().parseFromString(text, 'text/html').querySelectorAll('*')].map(
            (node) => node.nodeName + node.attributes.length,
          ),
        source,
      ),
    );
  });

  test('a page under the strictest CSP signs', async () => {
    const policy = "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'";
    site.add('/strict', html('<button>Pay</button><script src="/strict.js"></script>'), {
      'Content-Security-Policy': policy,
    });
    const script = `window.violations = [];
      addEventListener('securitypolicyviolation', (event) => violations.push(event.violatedDirective));
      document.querySelector('button').onclick = () => (window.signed = crypto.signData('Pay', 'text/plain', null, 'ES256'));`;
    site.add('/strict.js', script, {'Content-Type': 'text/javascript'});
    await tab.goto(`${origin}/strict`);
    await tab.click('Pay');
    expect((await verify(await approve(await tab.start(() => window.signed)), p256)).text).toBe('Pay');
    expect(await tab.evaluate(() => window.violations)).toEqual([]);
  });

  describe('errors', () => {
    const FAILED = 'Error_SigningFailed';

    test('bad arguments are refused with a cause and no window', async () => {
      const table = [
        [[], 'TypeError', 'invalid-argument', undefined, /options/],
        [[42, PLAIN], 'TypeError', 'invalid-argument', undefined, /data/],
        [[TEXT, {mediaType: 'text/plain'}], 'TypeError', 'invalid-argument', undefined, /algorithm/],
        [[TEXT, {algorithm: 'RS256'}], 'TypeError', 'invalid-argument', undefined, /mediaType/],
        [[TEXT, {...PLAIN, serialization: 'xml'}], 'TypeError', 'invalid-argument', undefined, /serialization/],
        [[TEXT, {...PLAIN, timeout: -1}], 'TypeError', 'invalid-argument', undefined, /timeout/],
        [[TEXT, {...PLAIN, algorithm: 'XS256'}], 'NotSupportedError', 'unsupported-algorithm', FAILED, /XS256/],
        [[TEXT, {...PLAIN, algorithm: 'HS256'}], 'NotSupportedError', 'unsupported-algorithm', FAILED, /HS256/],
        [
          [TEXT, 'application/octet-stream', null, 'RS256'],
          'NotSupportedError',
          'unsupported-media-type',
          FAILED,
          /octet-stream/,
        ],
        [['{"a":', 'application/json', null, 'RS256'], 'DataError', 'invalid-data', FAILED, /JSON/],
      ] as const;
      for (const [args, name, reason, status, message] of table) {
        const error = await (await ask(...args)).error();
        expect
          .soft(error, JSON.stringify(args))
          .toEqual({name, reason, status, message: expect.stringMatching(message)});
      }
      expect(await browser.windows()).toEqual([]);
    });

    test('they are the page’s own DOMException and TypeError', async () => {
      const kinds = await tab.evaluate(async () => [
        (await crypto.signData('text', 'text/plain', null, 'XS256').catch((error) => error)) instanceof DOMException,
        (await crypto.signData('text', {algorithm: 'RS256'}).catch((error) => error)) instanceof TypeError,
      ]);
      expect(kinds).toEqual([true, true]);
    });

    test('data past the limit is a QuotaExceededError', async () => {
      const {error} = await tab.outcomeOf(
        (options) => crypto.signData(new Uint8Array(33 << 20).fill(97), options),
        PLAIN,
      );
      expect(error).toMatchObject({name: 'QuotaExceededError', reason: 'too-large', status: FAILED});
    });

    test('an insecure origin gets a SecurityError', async () => {
      await tab.goto(site.insecureOrigin);
      const error = await (await ask(TEXT, PLAIN)).error();
      expect(error).toMatchObject({name: 'SecurityError', reason: 'insecure-origin', status: FAILED});
    });

    testOnce(kind)('closing a window that has no usable key is a NotFoundError', async () => {
      const call = await ask(TEXT, {...PLAIN, issuers: ['CN=Another CA']});
      const window = await browser.nextWindow();
      await window.waitForText('No certificate here can be used');
      expect((await window.keys()).filter((key) => key.enabled)).toEqual([]);
      await window.close();
      expect(await call.error()).toMatchObject({name: 'NotFoundError', status: 'Error_NoSigningKey'});
    });
  });
});
