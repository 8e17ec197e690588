import {decodeProtectedHeader} from 'jose';
import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {createProfile, describeInBrowsers, launchBrowser, type Browser} from '../../support/browser/index.ts';
import {setManagedPolicy} from '../../support/managed-policy.ts';
import {issue} from '../../support/pki.ts';
import {html, startSite} from '../../support/site.ts';
import {createSoftHsm} from '../../support/softhsm.ts';

const site = await startSite();
const token = await createSoftHsm([await issue({key: 'p256'})]);
afterAll(() => site.close().then(token.remove));

const [portal, partner, stranger] = ['portal', 'partner', 'stranger'].map(site.originNamed);
const sign = () => crypto.signData('Hello', 'text/plain', null, 'ES256');
const framing = (url: string, attributes = '') => html(`<iframe src="${url}" ${attributes}></iframe>`);
site.add('/inner', html('Inner'));
site.add('/own-frame', framing('/inner'));
site.add('/sandboxed-frame', framing('/inner', 'sandbox="allow-scripts"'));
site.add('/sandboxed', html('Sandboxed'), {'Content-Security-Policy': 'sandbox allow-scripts'});
site.add('/partner-frame', framing(`${partner}/inner`));
site.add('/stranger-frame', framing(`${stranger}/inner`));
site.add('/sandwich', framing(`${stranger}/filling`));
site.add('/filling', framing(`${portal}/inner`));

describeInBrowsers('Trust rule 1: the origin comes from the browser', (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    const profile = await createProfile();
    await setManagedPolicy(kind, profile, {allowedFrames: [{frame: partner, top: portal}]});
    browser = await launchBrowser(kind, {profile, env: token.env});
    return () => browser.close().then(profile.remove);
  });
  afterEach(() => browser.closeTabs());

  test('a page cannot name another origin', async () => {
    const tab = await browser.openTab(site.origin);
    const call = await tab.start(() => {
      Object.defineProperty(window, 'origin', {value: 'https://bank.example'});
      return crypto.signData('Hello', {mediaType: 'text/plain', algorithm: 'ES256', origin: 'https://bank.example'});
    });
    const consent = await browser.nextWindow();
    expect(await consent.waitForText('localhost')).not.toContain('bank.example');
    await consent.approve(token.pin);
    expect(decodeProtectedHeader(await call.value()).origin).toBe(site.origin);
  });

  test.for([
    ['an insecure page', site.insecureOrigin, undefined, 'insecure-origin'],
    ['a sandboxed page', `${portal}/sandboxed`, undefined, 'insecure-origin'],
    ['a sandboxed frame', `${portal}/sandboxed-frame`, `${portal}/inner`, 'insecure-origin'],
    ['a secure frame in an insecure page', `${site.insecureOrigin}/partner-frame`, partner, 'insecure-origin'],
    ['a frame that policy does not name', `${portal}/stranger-frame`, stranger, 'frame-not-allowed'],
    ['a named frame in another page', `${stranger}/partner-frame`, partner, 'frame-not-allowed'],
    ['an own frame inside a foreign one', `${portal}/sandwich`, `${portal}/inner`, 'frame-not-allowed'],
  ] as const)('%s is refused', async ([, url, frameUrl, reason]) => {
    const tab = await browser.openTab(url);
    const {error} = await (frameUrl ? await tab.frame(frameUrl) : tab).outcomeOf(sign);
    expect(error).toMatchObject({name: 'SecurityError', status: 'Error_SigningFailed', reason});
    expect(await browser.windows()).toEqual([]);
  });

  test('a frame of the same origin signs', async () => {
    const tab = await browser.openTab(`${portal}/own-frame`);
    const call = await (await tab.frame(`${portal}/inner`)).start(sign);
    await (await browser.nextWindow()).approve(token.pin);
    expect(decodeProtectedHeader(await call.value()).origin).toBe(portal);
  });

  test('a frame that policy names signs as itself, and the window names both origins', async () => {
    const tab = await browser.openTab(`${portal}/partner-frame`);
    const call = await (await tab.frame(partner)).start(sign);
    const consent = await browser.nextWindow();
    expect(await consent.waitForText('partner.localhost')).toContain('portal.localhost');
    await consent.approve(token.pin);
    expect(decodeProtectedHeader(await call.value()).origin).toBe(partner);
  });
});
