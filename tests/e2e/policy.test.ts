import {afterAll, beforeAll, expect, test, vi} from 'vitest';
import {createProfile, describeInBrowsers, launchBrowser, testOnce, type Browser} from '../support/browser/index.ts';
import {setManagedPolicy} from '../support/managed-policy.ts';
import {issue} from '../support/pki.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const [token, site] = await Promise.all([createSoftHsm([await issue({key: 'p256'})]), startSite()]);
afterAll(async () => {
  token.remove();
  await site.close();
});

const [allowed, blocked, unlisted] = [site.freshOrigin(), site.freshOrigin(), site.freshOrigin()];
const POLICY = {
  allowedOrigins: [allowed, blocked],
  blockedOrigins: [blocked],
  allowedIssuers: ['CN=Another CA,O=Elsewhere'],
  showWelcomePage: false,
  legacyApi: false,
};
const sign = () => crypto.signData('Hello', 'text/plain', null, 'ES256');

describeInBrowsers("the administrator's policy", (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    const profile = await createProfile();
    await setManagedPolicy(kind, profile, POLICY);
    browser = await launchBrowser(kind, {profile, env: token.env});
    return async () => {
      vi.unstubAllEnvs();
      await browser.close();
      await profile.remove();
    };
  });

  test('refuses a site that is blocked or not listed, and the popup says so', async () => {
    const tabs = [await browser.openTab(unlisted), await browser.openTab(blocked)];
    for (const tab of tabs) {
      expect((await tab.outcomeOf(sign)).error).toMatchObject({name: 'SecurityError', reason: 'origin-not-allowed'});
    }
    const popup = await browser.openPopupOver(tabs[1]!);
    expect(await popup.waitForText('Your administrator does not let')).not.toContain('Unblock');
  });

  testOnce(kind)('greys out a key from another issuer', async () => {
    const call = await (await browser.openTab(allowed)).start(sign);
    const window = await browser.nextWindow();
    expect(await window.keys()).toMatchObject([{enabled: false, name: expect.stringContaining('administrator')}]);
    await window.cancel();
    expect((await call.error()).reason).toBe('no-usable-key');
  });

  testOnce(kind)('turns the old calls off', async () => {
    await browser.noWindows();
    const tab = await browser.openTab(allowed);
    expect(await tab.evaluate(() => crypto.signTextAsync('Hello', 'ask'))).toBe('error:internalError');
    expect(await browser.windows()).toEqual([]);
  });

  test('is shown in the options, and keeps the welcome page shut', async () => {
    const options = await browser.openExtensionPage('options/index.html');
    expect(await options.waitForText('CN=Another CA,O=Elsewhere')).toContain(blocked);
    expect(await options.waitForText('has turned off support')).not.toContain('Work with sites made for older');
    expect(await browser.hasTab(`${browser.extensionOrigin}/welcome/`)).toBe(false);
  });
});
