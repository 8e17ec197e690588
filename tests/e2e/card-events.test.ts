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
import {sample} from '../support/manual.ts';
import {issue} from '../support/pki.ts';
import {hostProcesses} from '../support/processes.ts';
import {startInPage} from '../support/run-sample.ts';
import {startSite} from '../support/site.ts';

const OLD_PAGE = `<!doctype html><title>Old site</title><script>
  var heard = [], warnings = [];
  console.warn = function (message) { warnings.push(message); };
  function note(event) { heard.push(event.type + ' ' + event.tokenName); }
  document.addEventListener('smartcard-insert', note, false);
  document.addEventListener('smartcard-remove', note, false);
  window.addEventListener('smartcard-insert', function () { heard.push('bubbled'); }, false);
  window.crypto.enableSmartCardEvents = true;
</script>`;

const SOFTWARE_PIN = 'a long enough PIN';

async function cardOf(name: string) {
  const credential = await issue({key: 'p256', subject: `CN=${name}`});
  return new PivCard({'9a': credential, '9c': credential});
}

const [ann, bob, rig, site] = await Promise.all([cardOf('Ann'), cardOf('Bob'), startCardRig(), startSite()]);
site.add('/old', OLD_PAGE, {'content-type': 'text/html'});
afterAll(() => Promise.all([rig.stop(), site.close()]));

const heardBy = (tab: Tab) => tab.evaluate<[], string[]>('heard');
const warned = (tab: Tab, cause: RegExp) =>
  waitFor(`a warning like ${cause}`, async () => cause.test(await tab.evaluate<[], string>('warnings.join()')));

/** Waits for these events, which must be all that has come since the last look. */
async function expectEvents(tab: Tab, ...events: string[]) {
  await waitFor(events.join(), async () => (await heardBy(tab)).length >= events.length);
  expect(await tab.evaluate('heard.splice(0)')).toEqual(events.map((event) => `smartcard-${event}`));
}

describeInBrowsers('card events', (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: rig.env, allowPrivate: true});
  });
  afterEach(async () => {
    await browser.closeTabs();
    await Promise.all([rig.remove(0), rig.remove(1)]);
  });
  afterAll(() => browser?.close());

  const hosts = () => hostProcesses(browser.env['CARDSIGN_HOME']!);

  /** Resolves once the page has its starting point, which no event shows. */
  async function allow(tab: Tab) {
    const window = await browser.nextWindow();
    await window.waitForText('your own name');
    const options = await browser.openExtensionPage('options/index.html');
    await options.waitForText('Ann');
    await window.press(/^Allow$/);
    await options.waitForText('Told when you insert');
    await options.close();
    await tab.bringToFront();
  }

  test('come after consent, in order and across restarts, until they are revoked', async () => {
    await rig.insert(ann);
    const origin = site.freshOrigin();
    const tab = await browser.openTab(`${origin}/old`);
    await allow(tab);
    await rig.insert(bob);
    await expectEvents(tab, 'remove Ann', 'insert Bob');

    await browser.stopBackground();
    await rig.insert(ann, 1);
    await expectEvents(tab, 'insert Ann');
    for (const {pid} of hosts()) process.kill(pid, 'SIGKILL');
    await rig.remove(0);
    await expectEvents(tab, 'remove Bob');

    const popup = await browser.openPopupOver(tab);
    await popup.click(`Revoke card notices for ${origin}`);
    await warned(tab, /does not let this site/);
    await popup.close();
    await waitFor('logout to end the host, which nothing keeps busy', async () => {
      await tab.evaluate('crypto.logoutAsync()');
      return hosts().length === 0;
    });
    expect(await heardBy(tab)).toEqual([]);
  });

  test('the question gives way to a signature, which logout ends, and a refusal is remembered', async () => {
    await rig.insert(ann);
    const origin = site.freshOrigin();
    const tab = await browser.openTab(`${origin}/old`);
    const question = await browser.nextWindow();
    const signing = await tab.start(() => crypto.signData('Hello', 'text/plain', null, 'ES256'));
    await question.closed();
    await browser.nextWindowSaying('Hello');
    const again = await tab.start(() => {
      crypto.logout();
      return crypto.signTextAsync('Again', 'ask');
    });
    expect(await signing.error()).toMatchObject({name: 'AbortError', message: 'The site logged out.'});
    await (await browser.nextWindowSaying('Again')).approve(ann.pin);
    expect(await again.value()).toMatch(/^MI/);

    const back = await browser.nextWindow();
    await expectAccessible(back);
    await back.cancel();
    await warned(tab, /does not let this site/);
    await warned(await browser.openTab(`${origin}/old`), /does not let this site/);

    const options = await browser.openExtensionPage('options/index.html');
    await options.click(`Let it ask again for card notices: ${origin}`);
    await waitFor('the answer to go', async () => !(await options.text()).includes('Not told'));
    await browser.openTab(`${origin}/old`);
    await (await browser.nextWindow()).waitForText('insert or remove');
  });

  testOnce(kind)("the manual's sample logs out when the card is removed", async () => {
    await rig.insert(ann);
    const origin = site.freshOrigin();
    const tab = await browser.openTab(origin);
    await startInPage(tab, sample('docs/card-events.md'));
    await allow(tab);
    await rig.remove();
    await expect.poll(() => site.requests.map(({url}) => url.href)).toContain(`${origin}/logout`);
  });

  testOnce(kind)('consent is asked once, not shared with private windows, and ends with the switch', async () => {
    await rig.insert(ann);
    const origin = site.freshOrigin();
    const secret = await browser.openPrivateTab(`${origin}/old`);
    await (await browser.nextWindow()).press(/^Allow$/);
    await browser.noWindows();
    await secret.close();
    await allow(await browser.openTab(`${origin}/old`));

    const tab = await browser.openTab(`${origin}/old`);
    const options = await browser.openExtensionPage('options/index.html');
    await options.waitForText('Told when you insert');
    await rig.remove();
    await expectEvents(tab, 'remove Ann');
    await options.click(/made for older browsers/);
    await warned(tab, /turned off/);
    expect(await tab.evaluate(() => crypto.signTextAsync('Hello', 'ask'))).toBe('error:internalError');
    await options.click(/made for older browsers/);
    await waitFor('the switch to be on', async () => (await options.control(/made for older browsers/)).checked);
  });

  testOnce(kind)('the settings list a key that waits for its certificate, and delete it with the PIN', async () => {
    const origin = site.freshOrigin();
    const tab = await browser.openTab(origin);
    const request = {subject: 'CN=Ann Applicant', algorithm: 'ES256', keyUsage: ['digitalSignature']};
    const call = await tab.start((options) => crypto.requestCertificate(options), request);
    const window = await browser.nextWindow();
    await window.typePin(SOFTWARE_PIN);
    await window.fill('Repeat PIN', SOFTWARE_PIN);
    await window.press(/^Allow$/);
    await call.value();

    const options = await browser.openExtensionPage('options/index.html');
    await options.waitForText('CN=Ann Applicant');
    await options.click(`Delete waiting key 1: ${origin}`);
    await options.fill(/^PIN$/, 'not the PIN');
    await options.click('Delete for good');
    await options.alert(/Wrong PIN/);
    await expectAccessible(options);
    await options.fill(/^PIN$/, SOFTWARE_PIN);
    await options.pressKey('Enter');
    // A key that had only lost its record would still be listed.
    await options.waitForText('No key is waiting');
  });
});
