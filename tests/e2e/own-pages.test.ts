import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {
  describeInBrowsers,
  expectAccessible,
  launchBrowser,
  testOnce,
  waitFor,
  type Browser,
  type Tab,
} from '../support/browser/index.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {pivCredentials} from '../support/pki.ts';
import {startSite} from '../support/site.ts';

const [credentials, rig, site] = await Promise.all([pivCredentials('p256'), startCardRig(), startSite()]);
afterAll(() => Promise.all([rig.stop(), site.close()]));

async function enterPins(options: Tab, ...pins: string[]) {
  for (const [index, name] of ['Current PIN', 'New PIN', 'Repeat new PIN'].entries())
    await options.fill(name, pins[index]!);
  await options.pressKey('Enter');
}

describeInBrowsers("the extension's pages", (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: rig.env, installHost: false});
  });
  afterEach(async () => {
    await browser.closeTabs();
    await rig.remove();
  });
  afterAll(() => browser?.close());

  test('welcome opens on install, and follows the host and the card as they come', async () => {
    const welcome = await browser.findTab(`${browser.extensionOrigin}/welcome/`);
    await welcome.click('Check my setup');
    await welcome.waitForText('cardsign install');
    await browser.installHost();
    await welcome.waitForText('Insert your card');
    await rig.insert(new PivCard(credentials));
    await welcome.waitForText('You have a certificate for signing');
    await expectAccessible(welcome);
    await welcome.close();
  });

  testOnce(kind)('the popup lists the card, and leads to a test signature', async () => {
    await browser.installHost();
    const card = new PivCard(credentials);
    await rig.insert(card);
    const popup = await browser.openExtensionPage('popup/index.html');
    await popup.waitForText('Test Cardholder');
    await popup.click('Test signature');
    const window = await browser.nextWindow();
    expect(await window.waitForText('This is a test')).toMatch(/requested by\s+Cardsign/);
    expect(await window.text()).not.toContain('Block this site');
    await window.approve(card.pin);
    const page = await browser.findTab(`${browser.extensionOrigin}/welcome/`);
    await page.waitForText(/signature is valid.*Test Cardholder/);
    await page.close();
  });

  test('a site is blocked in the popup and unblocked in the options', async () => {
    const origin = site.freshOrigin();
    const tab = await browser.openTab(origin);
    const popup = await browser.openPopupOver(tab);
    await popup.click('Block this site');
    expect(await popup.waitForText('You have blocked this site')).toContain(origin);
    await expectAccessible(popup);
    const {error} = await tab.outcomeOf(() => crypto.signData('Hello', 'text/plain', null, 'ES256'));
    expect(error?.reason).toBe('site-blocked');

    const options = await browser.openExtensionPage('options/index.html');
    await options.click(`Unblock ${origin}`);
    await options.waitForText('you have blocked no site');
    await popup.waitForText('May ask you to sign');
  });

  testOnce(kind)('a PIN is changed, and only a wrong current PIN costs a try', async () => {
    await browser.installHost();
    const card = new PivCard(credentials, {pin: '123456'});
    await rig.insert(card);
    const options = await browser.openExtensionPage('options/index.html');
    await options.click('Change PIN');
    await enterPins(options, '123456', '24', '24');
    await options.alert(/characters. No try was used/);
    await enterPins(options, '123456', '246802', '246803');
    await options.alert(/differ/);
    expect(card.triesLeft).toBe(3);

    for (const left of [2, 1]) {
      await enterPins(options, '654321', '246802', '246802');
      await waitFor('the card to be asked', () => card.triesLeft <= left);
      await options.alert(/current PIN was wrong/);
      expect(card.triesLeft).toBe(left);
    }
    await options.alert(/One try is left/);
    expect((await options.control('Change PIN')).enabled).toBe(false);
    await expectAccessible(options);
    await options.click('I understand');
    await enterPins(options, '123456', '246802', '246802');
    await options.waitForText('Your PIN has been changed');
    expect(card).toMatchObject({pin: '246802', triesLeft: 3});
  });
});
