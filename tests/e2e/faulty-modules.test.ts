import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {describeInBrowsers, launchBrowser, type Browser} from '../support/browser/index.ts';
import {createFaultModule} from '../support/fault-module/index.ts';
import {issue} from '../support/pki.ts';
import {startSite} from '../support/site.ts';

const [module, site] = await Promise.all([createFaultModule((await issue({key: 'p256'})).certificate), startSite()]);
afterAll(() => Promise.all([module.remove(), site.close()]));

describeInBrowsers('the window, with a module that misbehaves', (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    module.reset('keypad');
    browser = await launchBrowser(kind, {
      env: {...module.env, CARDSIGN_MODULES: `${module.path}:${module.foreignCopy()}`},
    });
  });
  afterEach(() => browser.closeTabs());
  afterAll(() => browser?.close());

  test('names the broken module, and follows the keypad through a cancel, a crash and wrong PINs', async () => {
    const tab = await browser.openTab(site.freshOrigin());
    await tab.start(() => crypto.signData('Hello', {mediaType: 'text/plain', algorithm: 'ES256'}));
    const window = await browser.nextWindow();
    await window.waitForText('is made for another kind of processor');
    expect(await window.waitForText('on the card reader’s keypad')).toContain('foreign.so');
    expect((await window.controls()).map(({name}) => name)).not.toContain('PIN');

    module.reset('keypad', 'keypad-cancel');
    await window.press('Sign');
    await window.alert(/canceled on the reader/);

    module.reset('keypad', 'crash:C_Sign');
    await window.press('Sign');
    await window.alert(/software stopped working/);

    module.reset('keypad', 'keypad-wrong');
    await window.press('Sign');
    await window.alert(/Wrong PIN.*lock after three/);
    await window.press('Sign');
    await window.alert(/One try is left/);
    expect((await window.control('Sign')).enabled).toBe(false);

    await window.click(/last try/, 'checkbox');
    await window.press('Sign');
    await window.alert(/Ask the office that issued your card/);
    expect(module.calls()).toEqual(Array(3).fill('login on keypad'));
  });
});
