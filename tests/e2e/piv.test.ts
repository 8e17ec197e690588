import {createPublicKey, type KeyObject} from 'node:crypto';
import {compactVerify} from 'jose';
import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {describeInBrowsers, launchBrowser, testOnce, type Browser, type Call} from '../support/browser/index.ts';
import {icamCredentials} from '../support/card/icam.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {pivCredentials} from '../support/pki.ts';
import {hasSharedData} from '../support/shared-data.ts';
import {startSite} from '../support/site.ts';

const TEXT = 'I request leave from 3 to 7 March.';
const WRONG_PIN = '654321';

const [rsa, p256, rig, site] = await Promise.all([
  pivCredentials(),
  pivCredentials('p256'),
  startCardRig(),
  startSite(),
]);
afterAll(() => Promise.all([rig.stop(), site.close()]));

/** The slots that the card was asked to sign with. */
function slotsUsed(card: PivCard) {
  const signings = card.commands.filter(({name, chained}) => name === 'GENERAL AUTHENTICATE' && !chained);
  return signings.map(({p2}) => p2.toString(16));
}

async function signedText(call: Call<string>, {privateKey}: {privateKey: KeyObject}) {
  const {payload} = await compactVerify(await call.value(), createPublicKey(privateKey));
  return Buffer.from(payload).toString();
}

describeInBrowsers('a PIV card behind pcscd and OpenSC', (kind) => {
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

  async function ask(algorithm = 'RS256') {
    const origin = site.freshOrigin();
    const tab = await browser.openTab(origin);
    const call = await tab.start((...args) => crypto.signData(...args), TEXT, 'text/plain', null, algorithm);
    return {origin, call, window: await browser.nextWindow()};
  }

  test('the signature key is preselected and signs; 9D and 9E are greyed out', async () => {
    const card = await insert(rsa);
    const {origin, call, window} = await ask();
    expect(await window.waitForText(TEXT)).toContain(new URL(origin).host);

    const keys = await window.keys();
    const key = (name: RegExp) => keys.find((each) => name.test(each.name));
    expect(keys).toHaveLength(4);
    expect(key(/Test Cardholder Digital signature/)).toMatchObject({enabled: true, checked: true});
    expect(key(/Test Cardholder Authentication/)).toMatchObject({enabled: true, checked: false});
    expect(key(/Only for encryption/)).toMatchObject({enabled: false, checked: false});
    expect(key(/Identifies the card, not you/)).toMatchObject({enabled: false, checked: false});
    expect(slotsUsed(card)).toEqual([]);

    const whileReading = card.commands.length;
    await window.approve(card.pin);
    // A real card takes tens of milliseconds for each.
    expect(card.commands.length - whileReading).toBeLessThanOrEqual(12);
    expect(await signedText(call, rsa['9c'])).toBe(TEXT);
    expect(slotsUsed(card)).toEqual(['9c']);
  });

  testOnce(kind)('the authentication key may be chosen instead', async () => {
    const card = await insert(rsa);
    const {call, window} = await ask('PS256');
    await window.choose(/Test Cardholder Authentication/);
    await window.approve(card.pin);
    expect(await signedText(call, rsa['9a'])).toBe(TEXT);
    expect(slotsUsed(card)).toEqual(['9a']);
  });

  test('with no card the window asks for one, and continues when it is inserted', async () => {
    const {call, window} = await ask('ES256');
    await window.waitForText('Insert your card');
    const card = await insert(p256);
    await window.approve(card.pin);
    expect(await signedText(call, p256['9c'])).toBe(TEXT);
  });

  testOnce(kind)('a wrong PIN costs one try, and the person may try again', async () => {
    const card = await insert(rsa);
    const {call, window} = await ask();
    await window.typePin(WRONG_PIN);
    await window.press('Sign');
    await window.alert(/Wrong PIN/);
    expect(card.triesLeft).toBe(2);
    expect((await window.control('PIN')).value).toBe('');
    expect(await call.isSettled()).toBe(false);

    await window.approve(card.pin);
    expect(await signedText(call, rsa['9c'])).toBe(TEXT);
    expect(card.triesLeft).toBe(3);
  });

  testOnce(kind)('the last try is announced, and a card that it locks is reported to the page', async () => {
    const card = await insert(rsa);
    card.triesLeft = 2;
    const {call, window} = await ask();
    await window.typePin(WRONG_PIN);
    await window.press('Sign');
    await window.alert(/One try is left/);
    expect(card.triesLeft).toBe(1);

    await window.click(/last try/, 'checkbox');
    await window.typePin(WRONG_PIN);
    await window.press('Sign');
    await window.alert(/is locked/);
    expect(card.triesLeft).toBe(0);
    await window.cancel();
    expect(await call.error()).toMatchObject({
      name: 'OperationError',
      reason: 'pin-locked',
      status: 'Error_SigningFailed',
    });
  });

  test('a card that is pulled while it signs may be put back', async () => {
    const card = await insert(rsa);
    card.beforeCommand = ({name}) => name === 'GENERAL AUTHENTICATE' && rig.remove();
    const {call, window} = await ask();
    await window.typePin(card.pin);
    await window.press('Sign');
    await window.alert(/removed/);
    await window.waitForText('Insert your card');

    await insert(rsa);
    await window.approve(card.pin);
    expect(await signedText(call, rsa['9c'])).toBe(TEXT);
  });

  testOnce(kind)('the ICAM golden card signs', async ({skip}) => {
    skip(!hasSharedData, 'the public test data is absent');
    const contents = icamCredentials();
    const card = await insert(contents);
    const {call, window} = await ask();
    expect((await window.keys()).find(({checked}) => checked)?.name).toContain('ICAM Test Card Dig Sig');
    await window.approve(card.pin);
    expect(await signedText(call, contents['9c'])).toBe(TEXT);
  });
});
