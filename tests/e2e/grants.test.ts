import {createHash} from 'node:crypto';
import {afterAll, afterEach, beforeAll, beforeEach, expect, test} from 'vitest';
import {
  axeViolations,
  describeInBrowsers,
  launchBrowser,
  waitFor,
  type Browser,
  type Tab,
} from '../support/browser/index.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {issue, pivCredentials} from '../support/pki.ts';
import {startSite} from '../support/site.ts';

const [credentials, rig, site] = await Promise.all([pivCredentials('p256'), startCardRig(), startSite()]);
credentials['9c'] = await issue({
  key: 'p256',
  subject: 'C=US, O=U.S. Government, OU=DoD, CN=DOE.JANE.Q.1234567890',
  email: 'jane.doe@example.mil',
});
const card = new PivCard(credentials);
afterAll(() => Promise.all([rig.stop(), site.close()]));

const ask = (tab: Tab) => tab.start(async () => (await crypto.queryKey({operation: 'sign'})).map(({id}) => id));
const granted = (tab: Tab) =>
  tab.evaluate(async () => (await crypto.queryKey({operation: 'sign'}, {prompt: false})).map(({id}) => id));

async function expectAccessible(tab: Tab) {
  for (const scheme of ['dark', 'light'] as const) {
    await tab.setColorScheme(scheme);
    expect(await axeViolations(tab)).toEqual([]);
  }
}

describeInBrowsers('grants', (kind) => {
  let browser: Browser;
  let origin: string;
  let tab: Tab;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: rig.env});
  });
  beforeEach(async () => {
    origin = site.freshOrigin();
    tab = await browser.openTab(origin);
  });
  afterEach(async () => {
    await browser.closeTabs();
    await rig.remove();
  });
  afterAll(() => browser?.close());

  test('no card, a refusal and a block all give nothing', async () => {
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
    const sign = (text: string) =>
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
          (await crypto.keys.get(id))!,
          new TextEncoder().encode('I agree'),
        ),
      id!,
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

  test("a site's own key is deleted in the popup, once that is confirmed", async () => {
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
