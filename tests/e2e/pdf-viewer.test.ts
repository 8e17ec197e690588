import {readFile} from 'node:fs/promises';
import {join} from 'node:path';
import {compactVerify} from 'jose';
import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {
  describeInBrowsers,
  expectAccessible,
  launchBrowser,
  testOnce,
  waitFor,
  type Browser,
} from '../support/browser/index.ts';
import {inkBounds, pdfsig} from '../support/pdf.ts';
import {issue} from '../support/pki.ts';
import {hasSharedData, sharedData} from '../support/shared-data.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';
import {crowded, lockedCertified, lockedForm, long, PASSWORD, UNSHOWABLE} from './pdf-viewer/files.ts';
import {armed, drawnPages, meanColour, previewInk} from './pdf-viewer/seeing.ts';

const credential = await issue({key: 'p256', subject: 'CN=Maria Example'});
const [token, site] = await Promise.all([createSoftHsm([credential]), startSite()]);
afterAll(() => Promise.all([token.remove(), site.close()]));

describeInBrowsers('the PDF viewer', (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: token.env});
  });
  afterEach(() => browser.closeTabs());
  afterAll(() => browser.close());

  /** The call gives a JWS, or else the signed file in base64. */
  async function sign(pdf: Uint8Array, format: 'jws' | 'cms' | 'pades') {
    const tab = await browser.openTab(site.freshOrigin());
    return tab.start(
      async (base64, format) => {
        const data = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
        const options = {mediaType: 'application/pdf', algorithm: 'ES256'};
        if (format === 'jws') return crypto.signData(data, options);
        const signed = await crypto.signDocument(data, {...options, format});
        return btoa(
          Array.from(new Uint8Array(await signed.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''),
        );
      },
      Buffer.from(pdf).toString('base64'),
      format,
    );
  }

  test('draws scans, form values and Japanese, and names what it leaves out', async () => {
    const pdf = crowded(`${site.origin}/from-the-pdf`);
    const call = await sign(pdf, 'jws');
    const window = await browser.nextWindow();
    await armed(window);

    expect(await meanColour(window, [10, 10, 80, 80]), 'JBIG2').toEqual([0, 0, 0]);
    expect(await meanColour(window, [110, 10, 80, 80]), 'JPEG 2000').toEqual([255, 0, 0]);
    expect(await meanColour(window, [310, 10, 80, 80]), 'the hidden layer').toEqual([255, 255, 255]);
    expect((await meanColour(window, [20, 240, 200, 40]))[0], 'the form value').toBeLessThan(250);
    expect(await window.evaluate(() => document.querySelector('.pdf-lost-value')?.textContent)).toBe('No pets');
    const selected = await window.evaluate(() => {
      getSelection()!.selectAllChildren(document.querySelector('.pdf-page')!);
      return getSelection()!.toString();
    });
    expect(selected).toMatch(/Lease of one boat\s*日本語\s*900 a month/);
    expect(await window.text()).toMatch(/Attachments.*\n.*Hidden layers.*\n.*JavaScript.*\n.*XFA/);
    await expectAccessible(window);

    await window.approve(token.pin);
    expect(new Uint8Array((await compactVerify(await call.value(), credential.publicKey)).payload)).toEqual(pdf);
    expect(JSON.stringify(site.requests)).not.toContain('from-the-pdf');
  });

  test('draws only the pages near the view, and zooms', async () => {
    await sign(long(60), 'cms');
    const window = await browser.nextWindow();
    await armed(window);
    expect(await window.text()).not.toContain('You also sign');
    expect(await drawnPages(window)).toContain(1);
    expect(await drawnPages(window)).not.toContain(30);

    await window.fill(/^Page .*of 60/, '30', 'number');
    await window.pressKey('Enter');
    await waitFor('page 30', async () => (await drawnPages(window)).includes(30));
    expect(await drawnPages(window)).not.toContain(1);

    const pixels = () =>
      window.evaluate(() => document.querySelector<HTMLCanvasElement>('[aria-label="Page 30"] canvas')!.width);
    const before = await pixels();
    await window.press('Zoom in');
    await waitFor('page 30 to be drawn larger', async () => (await pixels()) > before * 1.2);
    await window.cancel();
  });

  test('asks the password alone, previews the stamp where it lands, and then lists that signature', async () => {
    const call = await sign(lockedForm, 'pades');
    const window = await browser.nextWindow();
    await window.keys();
    await window.fill('Document password', 'not it');
    await window.pressKey('Enter');
    await window.alert(/does not open this document/);
    expect((await window.controls('password')).map(({name}) => name)).toEqual(['Document password']);
    expect((await window.control(/^Sign$/)).enabled).toBe(false);
    await expectAccessible(window);
    await window.fill('Document password', PASSWORD);
    await window.pressKey('Enter');

    await armed(window);
    await window.evaluate(() => document.querySelector('select')!.focus());
    await window.type('Owner');
    await waitFor('the field', async () => (await window.control('Signature field', 'combobox')).value === 'Owner');
    await window.control('Use this field');
    await expectAccessible(window);
    const previewed = await previewInk(window, 280);
    await window.approve(token.pin);

    const signed = Buffer.from(await call.value(), 'base64');
    expect(pdfsig(signed, PASSWORD)).toMatchObject([{field: 'Owner', valid: true}]);
    inkBounds(signed, PASSWORD).forEach((side, index) => expect(Math.abs(side - previewed[index]!)).toBeLessThan(4));

    await sign(signed, 'cms');
    const again = await browser.nextWindow();
    await again.fill('Document password', PASSWORD);
    await again.pressKey('Enter');
    expect(await again.waitForText('Signed by Maria Example')).toContain('not verified here');
    await again.cancel();
  });

  testOnce(kind)('refuses a certified file as soon as its password has opened it', async () => {
    const call = await sign(lockedCertified, 'pades');
    const window = await browser.nextWindow();
    await window.fill('Document password', PASSWORD);
    await window.pressKey('Enter');
    expect(await call.error()).toMatchObject({name: 'DataError', message: expect.stringMatching(/certifi/i)});
    await browser.noWindows();
  });

  testOnce(kind).each(UNSHOWABLE)('refuses a file that %s', async (_, pdf, cause) => {
    const error = await (await sign(pdf, 'cms')).error();
    expect(error).toMatchObject({name: 'DataError', reason: 'invalid-data', message: expect.stringMatching(cause)});
    await browser.noWindows();
  });

  test.runIf(hasSharedData && kind === 'chromium').each([
    ['xfa-dd293.pdf', /JavaScript.*XFA.*APPLICATION FOR/s],
    ['signed-twice-acrobat-edipi.pdf', /Signed by .*\n.*Signed by /],
  ])('shows %s', async (name, words) => {
    await sign(await readFile(join(sharedData, 'pdf', name)), 'cms');
    const window = await browser.nextWindow();
    await armed(window);
    expect(await window.text()).toMatch(words);
    await window.cancel();
  });
});
