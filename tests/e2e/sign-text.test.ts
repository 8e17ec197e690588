import {execFileSync} from 'node:child_process';
import {X509Certificate} from 'node:crypto';
import {join} from 'node:path';
import {afterAll, afterEach, beforeAll, expect, test, vi} from 'vitest';
import {createAuthority} from '../../demo/authority.ts';
import {serveSite} from '../../demo/server/serve.ts';
import {describeInBrowsers, expectAccessible, launchBrowser, testOnce, type Browser} from '../support/browser/index.ts';
import {createProfile} from '../support/browser/profile.ts';
import {DIST} from '../support/build.ts';
import {setManagedPolicy} from '../support/managed-policy.ts';
import {intermediate, issue, root} from '../support/pki.ts';
import {printSignedText, verifySignedText} from '../support/sign-text.ts';
import {html, startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

vi.mock('../../demo/built-path.ts', () => ({builtPath: (name: string) => join(DIST, name)}));

const [rsa, p384] = await Promise.all([
  issue({commonName: 'Test RSA', key: 'rsa2048'}),
  issue({commonName: 'Test P-384', key: 'p384'}),
]);
const [token, site, demo] = await Promise.all([
  createSoftHsm([rsa, p384, {certificate: intermediate.certificate}, {certificate: root.certificate}]),
  startSite(),
  serveSite([], createAuthority()),
]);
const oldSite = site.originNamed('old');
const ISSUER = new X509Certificate(root.certificate).subject.replaceAll('\n', ', ');
afterAll(() => Promise.all([token.remove(), site.close(), demo.close()]));

const iconv = (text: string, charset: string) => execFileSync('iconv', ['-f', 'UTF-8', '-t', charset], {input: text});

describeInBrowsers('signText', (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    const profile = await createProfile();
    await setManagedPolicy(kind, profile, {sha1Origins: [oldSite]});
    browser = await launchBrowser(kind, {profile, env: token.env});
    return () => browser.close().then(profile.remove);
  });
  afterEach(() => browser.closeTabs());

  function openPage(charset: string, origin = site.freshOrigin()) {
    site.add(`/${charset}`, html(''), {'Content-Type': `text/html; charset=${charset}`});
    return browser.openTab(`${origin}/${charset}`);
  }

  /** The array shows that the call returned a string, and no promise. */
  async function ask(charset: string, args: string[], origin?: string) {
    const tab = await openPage(charset, origin);
    const returned = tab.evaluate<[], [string]>(`[crypto.signText(...${JSON.stringify(args)})]`);
    return {result: returned.then(([result]) => result), window: await browser.nextWindow()};
  }

  test('on a Shift_JIS page shows and signs what the bytes say', async () => {
    const {window, result} = await ask('Shift_JIS', ['表示 ①髙ｶ ¥500 €3', 'ask']);
    const shown = '表示 ①髙ｶ \\500 &#8364;3';
    expect(await window.waitForText(shown)).toContain('number codes');
    await expectAccessible(window);
    await window.choose(/Test RSA/);
    await window.approve(token.pin);
    verifySignedText(await result, iconv(shown, 'CP932'));
  });

  test('uses SHA-1 where policy says so, and Windows-1252 for ISO-8859-1', async () => {
    const text = 'Zoë pays 5 € – “now”\r\n';
    const {window, result} = await ask('ISO-8859-1', [text, 'ask'], oldSite);
    expect(await window.waitForText(text.trim())).not.toContain('number codes');
    await window.choose(/Test RSA/);
    await window.approve(token.pin);
    verifySignedText(await result, iconv(text, 'CP1252'));
    expect(printSignedText(await result)).toMatch(/digestAlgorithm:\s+algorithm: sha1 /);
  });

  testOnce(kind)('asks for auto too, and passes over a malformed CA name', async () => {
    const {window, result} = await ask('windows-1251', ['Плащам 5 лв. é', 'auto', 'nonsense', ISSUER]);
    await window.waitForText('Плащам 5 лв. &#233;');
    await window.choose(/Test P-384/);
    await window.approve(token.pin);
    verifySignedText(await result, iconv('Плащам 5 лв. &#233;', 'CP1251'));
    const printed = printSignedText(await result);
    expect(printed).toMatch(/digestAlgorithm:\s+algorithm: sha256 /);
    expect(printed.match(/subject: /g)).toHaveLength(2);
  });

  testOnce(kind)('signs UTF-8 as it is', async () => {
    const {window, result} = await ask('UTF-8', ['Zoë 表 😀\n', 'ask']);
    await window.approve(token.pin);
    verifySignedText(await result, Buffer.from('Zoë 表 😀\n'));
  });

  testOnce(kind)('tells of no matching certificate only after a window', async () => {
    const call = await (await openPage('UTF-8')).start(() => crypto.signTextAsync('Text', 'auto', 'CN=Another CA'));
    const window = await browser.nextWindow();
    await window.waitForText('Test RSA');
    await window.cancel();
    expect(await call.value()).toBe('error:noMatchingCert');
  });

  testOnce(kind)('refuses bad arguments with no window', async () => {
    const tab = await openPage('windows-1252');
    const results = await tab.evaluate(() => [
      crypto.signText('Text', 'always' as 'ask'),
      crypto.signText('a'.repeat(2 ** 20 + 1), 'ask'),
      crypto.signText('\0\x01\x02\x03', 'ask'),
      crypto.signText('ÿþText', 'ask'),
    ]);
    expect(results).toEqual(Array(4).fill('error:internalError'));
    await browser.noWindows();
  });

  testOnce(kind)("the demo's old page enrols and signs", async () => {
    const tab = await browser.openTab(`${demo.origin}/netscape`);
    const enrolled = tab.evaluate('document.forms.enrolment.requestSubmit()');
    for (const title of ['Certificate request', 'Cardsign Demo Test CA']) {
      const window = await browser.nextWindow();
      await window.waitForText(title);
      if (title === 'Certificate request') await window.choose(new RegExp(token.label));
      await window.typePin(token.pin);
      await window.press(/^Allow$/);
      await window.closed();
    }
    await enrolled;
    await tab.waitForText('Certificate stored');

    const signed = tab.evaluate('document.forms.transfer.requestSubmit()');
    const window = await browser.nextWindow();
    await window.choose(/Ada Example/);
    await window.approve(token.pin);
    await signed;
    await tab.waitForText('Ada Example signed this very text');
    await expectAccessible(tab);
  });
});
