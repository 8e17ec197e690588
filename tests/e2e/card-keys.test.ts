/** Card keys: how they are granted and revoked, and their use in crypto.subtle by the jose package as published. */
import {createHash, verify} from 'node:crypto';
import {readdirSync, readFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {createRequire} from 'node:module';
import {CompactEncrypt, jwtVerify} from 'jose';
import {afterAll, afterEach, beforeAll, beforeEach, describe, expect, test} from 'vitest';
import {describeInBrowsers, expectAccessible, launchBrowser, testOnce, waitFor} from '../support/browser/index.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {LOGIN_PAYLOADS} from '../support/login-payloads.ts';
import {sample} from '../support/manual.ts';
import {issue, pivCredentials} from '../support/pki.ts';
import {declare, startInPage} from '../support/run-sample.ts';
import {startSite} from '../support/site.ts';

const PIN = '123456';
const SECRET = 'Your results are ready.';
const OAEP = {name: 'RSA-OAEP', hash: 'SHA-256'};
const [rsa, p256, dualUse, rig, site] = await Promise.all([
  pivCredentials(),
  pivCredentials('p256'),
  issue({commonName: 'Dual Use', keyUsage: ['digitalSignature', 'keyEncipherment']}),
  startCardRig(),
  startSite(),
]);
p256['9c'] = await issue({
  key: 'p256',
  subject: 'C=US, O=U.S. Government, OU=DoD, CN=DOE.JANE.Q.1234567890',
  email: 'jane.doe@example.mil',
});
afterAll(() => Promise.all([rig.stop(), site.close()]));

const joseFolder = dirname(createRequire(import.meta.url).resolve('jose'));
for (const file of readdirSync(joseFolder, {recursive: true}).filter((name) => name.endsWith('.js'))) {
  site.add(`/jose/${file}`, readFileSync(join(joseFolder, file), 'utf8'), {'content-type': 'text/javascript'});
}
const JOSE_PAGE = `<!doctype html><title>jose</title>
  <script type="module">import * as jose from '/jose/index.js'; window.jose = jose;</script>`;
site.add('/jose.html', JOSE_PAGE, {'content-type': 'text/html'});

const base64url = (data) => Buffer.from(data).toString('base64url');
const encrypt = (alg, {publicKey}) =>
  new CompactEncrypt(Buffer.from(SECRET)).setProtectedHeader({alg, enc: 'A256GCM'}).encrypt(publicKey);

const ask = (tab) => tab.start(async () => (await crypto.queryKey({operation: 'sign'})).map(({id}) => id));
const granted = (tab) =>
  tab.evaluate(async () => (await crypto.queryKey({operation: 'sign'}, {prompt: false})).map(({id}) => id));

describeInBrowsers('a card key', (kind) => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: rig.env});
  });
  afterEach(async () => {
    await browser.closeTabs();
    await rig.remove();
  });
  afterAll(() => browser?.close());

  describe('and its grant', () => {
    const card = new PivCard(p256);
    let origin, tab;
    beforeEach(async () => {
      origin = site.freshOrigin();
      tab = await browser.openTab(origin);
    });

    testOnce(kind)('no card, a refusal and a block all give nothing', async () => {
      const withoutCard = await ask(tab);
      const waiting = await browser.nextWindow();
      await waiting.waitForText('Insert your card');
      await waiting.cancel();
      expect(await withoutCard.value()).toEqual([]);

      await rig.insert(card);
      const refused = await ask(tab);
      const window = await browser.nextWindow();
      await window.waitForText('DOE.JANE');
      await window.press('Block this site');
      expect(await refused.value()).toEqual([]);
      expect(await (await ask(tab)).value()).toEqual([]);
    });

    test('the chooser waits for a card, says what the site will learn, and grants for the visit', async () => {
      const call = await ask(tab);
      const window = await browser.nextWindow();
      await window.waitForText('Insert your card');
      await rig.insert(card);
      expect(await window.waitForText(/DoD ID number\s+1234567890/)).toContain('jane.doe@example.mil');
      expect(await window.controls('checkbox')).toMatchObject([
        {name: expect.stringMatching(/DOE\.JANE.*Digital signature/), checked: true},
        {name: expect.stringContaining('Authentication'), checked: false, enabled: true},
        {name: expect.stringContaining('Encryption'), enabled: false},
      ]);
      await window.click('Authentication', 'checkbox');
      await expectAccessible(window);
      await window.press('Allow');
      const ids = await call.value();
      expect(ids).toHaveLength(2);

      await rig.remove();
      await browser.stopBackground();
      await tab.goto(`${origin}/?again`);
      expect(await granted(tab)).toEqual(ids);
      await tab.goto(site.freshOrigin());
      await tab.goto(origin);
      expect(await granted(tab)).toEqual([]);
    });

    test('a lasting grant signs into the history, and revoking it closes an open window', async () => {
      await rig.insert(card);
      const call = await ask(tab);
      const chooser = await browser.nextWindow();
      await chooser.choose('Until I revoke it');
      await chooser.press('Allow');
      const [id] = await call.value();
      await tab.close();
      tab = await browser.openTab(origin);
      expect(await granted(tab)).toEqual([id]);

      const options = await browser.openExtensionPage('options/index.html');
      const sign = (text) =>
        tab.start((text, key) => crypto.signData(text, {mediaType: 'text/plain', algorithm: 'ES256', key}), text, id);
      for (const text of ['Remembered', 'Forgotten']) {
        const signing = await sign(text);
        await (await browser.nextWindow()).approve(card.pin);
        await signing.value();
        await options.bringToFront();
        await options.click('Keep a history');
      }
      const shown = await options.waitForText(createHash('sha256').update('Remembered').digest('hex'));
      expect(shown.match(/SHA-256:/g)).toHaveLength(1);
      expect(shown).not.toContain('Remembered');
      await expectAccessible(options);

      const pending = await tab.start(
        async (id) =>
          crypto.subtle.sign(
            {name: 'ECDSA', hash: 'SHA-256'},
            await crypto.keys.get(id),
            new TextEncoder().encode('I agree'),
          ),
        id,
      );
      const window = await browser.nextWindow();
      await options.bringToFront();
      await options.click(/^Revoke DOE\.JANE/);
      expect((await pending.error()).name).toBe('InvalidAccessError');
      await window.closed();
      expect(await granted(tab)).toEqual([]);
      await options.click('Clear history');
      await options.waitForText('The history is empty');
    });

    testOnce(kind)("a site's own key is deleted in the popup, once that is confirmed", async () => {
      const popup = await browser.openPopupOver(tab);
      await tab.evaluate(
        async () => void (await crypto.keys.generateKey('Notes', {name: 'AES-GCM', length: 256}, false, ['encrypt'])),
      );
      await popup.click(`Delete Notes of ${origin}`);
      await popup.waitForText('cannot be undone');
      await expectAccessible(popup);
      expect(await tab.evaluate(() => crypto.keys.has('Notes'))).toBe(true);
      await popup.click('Delete for good');
      await waitFor('the key to leave the list', async () => !(await popup.text()).includes('Notes'));
      expect(await tab.evaluate(() => crypto.keys.has('Notes'))).toBe(false);
    });
  });

  /** A page of a new origin with the chooser's best match as `key`. */
  async function grant(criteria) {
    const origin = site.freshOrigin();
    const tab = await browser.openTab(`${origin}/jose.html`);
    const query = await tab.start(async (wanted) => void ([window.key] = await crypto.queryKey(wanted)), criteria);
    const chooser = await browser.nextWindow();
    await chooser.press(/^Allow$/);
    await query.value();
    await chooser.closed();
    return {tab, origin};
  }

  async function allow(window, pin = PIN) {
    await window.typePin(pin);
    await window.press(/^Allow$/);
  }

  const startDecrypting = (tab, jwe) =>
    tab.start(async (text) => new TextDecoder().decode((await jose.compactDecrypt(text, key)).plaintext), jwe);

  test('signs a JWT and plain text, and nothing that would log in elsewhere', async () => {
    await rig.insert(new PivCard(rsa));
    const {tab} = await grant({algorithm: 'RS256', operation: 'sign'});

    const header = (members) => `${base64url(JSON.stringify({alg: 'RS256', ...members}))}.e30`;
    const elsewhere = header({origin: 'https://bank.example'});
    const refused = [...Object.values(LOGIN_PAYLOADS), elsewhere, ` ${elsewhere}`, header({alg: 'PS256'})];
    const errors = await tab.evaluate(
      (inputs) =>
        Promise.all(
          inputs.map((bytes) => crypto.subtle.sign(key.algorithm, key, new Uint8Array(bytes)).catch(({name}) => name)),
        ),
      refused.map((data) => [...Buffer.from(data)]),
    );
    expect(errors).toEqual([...refused.slice(1).map(() => 'DataError'), 'InvalidAccessError']);
    expect(await browser.windows()).toEqual([]);

    const jwt = await tab.start(() =>
      new jose.SignJWT({sub: 'leave request 41', aud: origin}).setProtectedHeader({alg: 'RS256', origin}).sign(key),
    );
    const window = await browser.nextWindow();
    expect(await window.waitForText(/sub\s+leave request 41/)).toContain('"alg":"RS256"');
    expect(await window.keys()).toHaveLength(1);
    await expectAccessible(window);
    await window.approve(PIN);
    expect((await jwtVerify(await jwt.value(), rsa['9c'].publicKey)).payload.sub).toBe('leave request 41');

    const text = await tab.start(async () => {
      const data = new TextEncoder().encode('I agree.');
      const signature = await crypto.subtle.sign(key.algorithm, key, data);
      return [
        [...new Uint8Array(signature)],
        await crypto.subtle.verify(key.algorithm, key.publicKey, signature, data),
      ];
    });
    const next = await browser.nextWindow();
    await next.waitForText('I agree.');
    await next.approve(PIN);
    const [signature, verified] = await text.value();
    expect([verify('sha256', Buffer.from('I agree.'), rsa['9c'].publicKey, Buffer.from(signature)), verified]).toEqual([
      true,
      true,
    ]);
  });

  test('decrypts an RSA-OAEP-256 JWE once its card is back, and stops when the grant is given up', async () => {
    const card = new PivCard(rsa);
    await rig.insert(card);
    const {tab, origin} = await grant({algorithm: OAEP, operation: 'decrypt'});
    await rig.remove();
    const jwe = await encrypt('RSA-OAEP-256', rsa['9d']);
    const call = await startDecrypting(tab, jwe);
    const window = await browser.nextWindow();
    expect(await window.waitForText('Insert your card')).toContain(`${origin} gets the result`);
    await rig.insert(card);
    await allow(window, '654321');
    await window.waitForText('Wrong PIN');
    await expectAccessible(window);
    await allow(window);
    expect(await call.value()).toBe(SECRET);
    await window.closed();

    const stopped = await tab.start(() => crypto.subtle.decrypt(key.algorithm, key, new Uint8Array(256)));
    const last = await browser.nextWindow();
    await tab.evaluate(() => crypto.keys.removeKey(key));
    expect(await stopped.error()).toMatchObject({name: 'InvalidAccessError', reason: 'key-unavailable'});
    await last.closed();
  });

  testOnce(kind)("decrypts as in the manual's sample", async () => {
    await rig.insert(new PivCard(rsa));
    const given = declare({jwe: await encrypt('RSA-OAEP-256', rsa['9d'])});
    const tab = await browser.openTab(`${site.freshOrigin()}/jose.html`);
    const outcome = 'new TextDecoder().decode(plaintext)';
    const call = await startInPage(tab, sample('docs/card-keys.md'), {given, outcome});
    await (await browser.nextWindow()).press(/^Allow$/);
    await allow(await browser.nextWindow());
    expect(await call.value()).toBe(SECRET);
  });

  testOnce(kind)('decrypts an ECDH-ES JWE, and gives no more bits than the secret has', async () => {
    await rig.insert(new PivCard(p256));
    const {tab} = await grant({algorithm: {name: 'ECDH', namedCurve: 'P-256'}, operation: 'deriveBits'});
    const call = await startDecrypting(tab, await encrypt('ECDH-ES', p256['9d']));
    const window = await browser.nextWindow();
    await window.waitForText('gets the secret');
    await allow(window);
    expect(await call.value()).toBe(SECRET);

    const tooLong = await tab.start(async () => {
      const {publicKey} = await crypto.subtle.generateKey(key.algorithm, false, ['deriveBits']);
      return crypto.subtle.deriveBits({name: 'ECDH', public: publicKey}, key, 264);
    });
    expect(await tooLong.error()).toMatchObject({name: 'OperationError', reason: 'secret-too-short'});
  });

  testOnce(kind)('that could do both keeps to the duty of the first window that is approved', async () => {
    await rig.insert(new PivCard({'9c': dualUse, '9d': dualUse}));
    const {tab} = await grant({algorithm: OAEP, operation: 'decrypt'});
    const decrypt = () => tab.start(() => crypto.subtle.decrypt(key.algorithm, key, new Uint8Array(256).fill(1)));
    const other = await browser.openTab(site.freshOrigin());
    const sign = () => other.start(() => crypto.signData('Hello', 'text/plain', null, 'RS256'));

    const signing = await sign();
    const signWindow = await browser.nextWindow();
    await signWindow.keys();
    const decrypting = await decrypt();
    await allow(await browser.nextWindow());
    expect(await decrypting.error()).toMatchObject({name: 'OperationError', reason: 'decryption-failed'});
    await signWindow.typePin(PIN);
    await signWindow.press(/^Sign$/);
    await signWindow.waitForText(/never both|never signs/);
    await signWindow.cancel();
    await signing.error();

    await sign();
    const window = await browser.nextWindow();
    expect(await window.keys()).toMatchObject([{name: expect.stringMatching(/never signs/), enabled: false}]);
  });
});
