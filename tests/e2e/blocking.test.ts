import {hash} from 'node:crypto';
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {describeInBrowsers, launchBrowser, waitFor, type Browser, type Frame} from '../support/browser/index.ts';
import {runCardsign} from '../support/build.ts';
import {opensslCms} from '../support/openssl-cms.ts';
import {issue, toPkcs12} from '../support/pki.ts';
import {html, startSite} from '../support/site.ts';

const PIN = '123456';
/** Each answer holds the certificate, which this makes large. */
const BALLAST = 'a'.repeat(200_000);

const credential = await issue({key: 'p256', email: `${BALLAST}@example.com`});
const site = await startSite();
site.add('/strict', html(''), {'Content-Security-Policy': "connect-src 'none'"});
site.add('/no-sync', html(''), {'Permissions-Policy': 'sync-xhr=()'});
site.add('/sandboxed', html(''), {'Content-Security-Policy': 'sandbox allow-scripts'});
site.add(
  '/worker.js',
  `onactivate = () => clients.claim();
   onfetch = (event) => event.respondWith(fetch('/through-worker?' + event.request.url));`,
  {'Content-Type': 'text/javascript'},
);
afterAll(() => site.close());

/** Settles only when the page runs again. The array shows that the value was no promise. */
async function signText(frame: Frame): Promise<string> {
  const [result] = await frame.evaluate<[], [string]>(`[crypto.signText('Hello', 'ask')]`);
  return result;
}

describeInBrowsers('a blocking call', (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser(kind);
    const file = join(browser.profile.env.HOME, 'id.p12');
    writeFileSync(file, toPkcs12(credential, 'secret'));
    expect(await runCardsign(['import', file], {env: browser.env, input: `secret\n${PIN}\n`})).toMatchObject({
      status: 0,
    });
  });
  afterAll(() => browser.close());
  afterEach(async () => {
    await browser.closeTabs();
    expect(site.requests.map(({url}) => url.href).filter((url) => url.includes('cardsign'))).toEqual([]);
  });

  async function expectSigned(frame: Frame): Promise<void> {
    const result = signText(frame);
    await (await browser.nextWindow()).approve(PIN);
    const signedData = opensslCms(Buffer.from(await result, 'base64'), '-cmsout', '-outform', 'DER');
    expect(signedData.toString('hex')).toContain(hash('sha256', 'Hello'));
    expect(signedData.includes(BALLAST)).toBe(true);
  }

  test('wakes the background, and gives each of two waiting sites its own answer', async () => {
    const [first, second] = [await browser.openTab(site.freshOrigin()), await browser.openTab(site.freshOrigin())];
    await browser.stopBackground();
    const closed = signText(first);
    const window = await browser.nextWindow();
    await expectSigned(second);
    await window.close();
    expect(await closed).toBe('error:userCancel');
  });

  test("works under connect-src 'none', and unseen by the page's service worker", async () => {
    await expectSigned(await browser.openTab(`${site.freshOrigin()}/strict`));
    const tab = await browser.openTab(site.freshOrigin());
    await tab.evaluate(async () => {
      const controlled = new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve));
      await Promise.all([navigator.serviceWorker.register('/worker.js'), controlled]);
    });
    await expectSigned(tab);
  });

  test.runIf(kind === 'chromium')('gets its window in the first page after the browser starts', async () => {
    await browser.restart();
    await expectSigned(await browser.openTab(site.freshOrigin()));
    await waitFor('the notice to close', async () => !(await browser.hasTab(`${browser.extensionOrigin}/starting/`)));
  });

  test('ends when the background is stopped', async () => {
    const result = signText(await browser.openTab(site.freshOrigin()));
    await (await browser.nextWindow()).keys();
    await browser.stopBackground();
    expect(await result).toBe('error:internalError');
    await browser.noWindows();
  });

  test('takes its window along when the tab is closed', async () => {
    const tab = await browser.openTab(site.freshOrigin());
    const result = signText(tab).catch(() => 'closed');
    await (await browser.nextWindow()).keys();
    await tab.close();
    await browser.noWindows();
    expect(await result).toMatch(/^(closed|error:internalError)$/);
  });

  test('fails at once where it may not be made, and the console says why', async () => {
    const causes = [
      [site.insecureOrigin, 'secure context'],
      [`${site.freshOrigin()}/sandboxed`, 'sandboxed'],
      // Firefox has no such policy.
      ...(kind === 'chromium' ? [[`${site.freshOrigin()}/no-sync`, 'Use crypto.signTextAsync']] : []),
    ] as [string, string][];
    for (const [url, cause] of causes) {
      const tab = await browser.openTab(url);
      await tab.evaluate(() => void (console.error = (message: string) => (document.body.textContent = message)));
      expect(await signText(tab)).toBe('error:internalError');
      expect(await tab.text()).toContain(cause);
    }
    expect(await browser.windows()).toEqual([]);
  });

  test('has the small members beside it', async () => {
    const tab = await browser.openTab(site.freshOrigin());
    const seen = await tab.evaluate(`(() => {
      let shown;
      window.alert = (message) => (shown = message);
      crypto.alert('Hello');
      crypto.disableRightClick();
      const bytes = crypto.random(65536);
      return [crypto.version, shown, bytes.length, new Set(bytes).size, /^[\\0-\\xff]*$/.test(bytes)];
    })()`);
    expect(seen).toEqual(['2.4', 'Hello', 65_536, 256, true]);
  });
});
