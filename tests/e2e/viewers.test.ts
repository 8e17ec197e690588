import {createHash} from 'node:crypto';
import {compactVerify} from 'jose';
import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {
  createProfile,
  describeInBrowsers,
  expectAccessible,
  launchBrowser,
  testOnce,
  type Browser,
  type ConsentWindow,
  type Tab,
} from '../support/browser/index.ts';
import {setManagedPolicy} from '../support/managed-policy.ts';
import {issue} from '../support/pki.ts';
import {makePng} from '../support/png.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const credential = await issue({key: 'p256'});
const [token, site] = await Promise.all([createSoftHsm([credential]), startSite()]);
afterAll(() => Promise.all([token.remove(), site.close()]));

const trusted = site.originNamed('archive');
const sign = (bytes: number[], mediaType: string) =>
  crypto.signData(new Uint8Array(bytes), {mediaType, algorithm: 'ES256', name: 'setup.exe'});
const rowsOf = (window: ConsentWindow) =>
  window.evaluate(() =>
    [...document.querySelectorAll('tr')].map((row) => [...row.cells].map((cell) => cell.textContent)),
  );
const pixelOf = (window: ConsentWindow) =>
  window.evaluate(() => [...document.querySelector('canvas')!.getContext('2d')!.getImageData(9, 9, 1, 1).data]);

describeInBrowsers('the viewers', (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    const profile = await createProfile();
    await setManagedPolicy(kind, profile, {opaqueFileOrigins: [trusted]});
    browser = await launchBrowser(kind, {profile, env: token.env});
    return () => browser.close().then(profile.remove);
  });
  afterEach(() => browser.closeTabs());

  async function ask(data: Buffer, mediaType: string, tab?: Tab) {
    const call = await (tab ?? (await browser.openTab(site.freshOrigin()))).start(sign, [...data], mediaType);
    const window = await browser.nextWindow();
    async function expectSignedAsItIs() {
      await window.approve(token.pin);
      expect(Buffer.from((await compactVerify(await call.value(), credential.publicKey)).payload)).toEqual(data);
    }
    return {window, expectSignedAsItIs};
  }

  test('JSON is a table that rounds and drops nothing, with the exact text a click away', async () => {
    const json = '{"pay": 1, "to": {"id": 12345678901234567890, "name": "<b>A\\u202e"}, "tags": [""], "pay": 900}';
    const {window, expectSignedAsItIs} = await ask(Buffer.from(json), 'application/json');
    expect(await window.waitForText('A name is repeated')).toContain('has hidden characters');
    expect(await rowsOf(window)).toEqual([
      ['payrepeated', '1'],
      ['to'],
      ['id', '12345678901234567890'],
      ['name', '<b>ARLO U+202E'],
      ['tags'],
      ['1', 'empty'],
      ['payrepeated', '900'],
    ]);
    await expectAccessible(window);
    await window.press('Exact text');
    await window.waitForText(json);
    await expectSignedAsItIs();
  });

  testOnce(kind)('CSV as Excel saves it is a table', async () => {
    const csv = '\uFEFFsep=;\r\nName;Sum\r\n"Zoë; ""Z""";1,50;extra\u200b\r\n\r\n';
    const {window, expectSignedAsItIs} = await ask(Buffer.from(csv, 'utf16le'), 'text/csv');
    expect(await window.waitForText('has hidden characters')).toContain('sep=;');
    expect(await rowsOf(window)).toEqual([
      ['1', 'Name', 'Sum', ''],
      ['2', 'Zoë; "Z"', '1,50', 'extraZWSP U+200B'],
      ['3', '', ''],
    ]);
    await expectAccessible(window);
    await expectSignedAsItIs();
  });

  testOnce(kind)('SVG is source, in the encoding that it declares', async () => {
    const svg = '<?xml version="1.0" encoding="koi8-r"?><svg id="drawn"><text>\xc4\xc1</text></svg>';
    const {window} = await ask(Buffer.from(svg, 'latin1'), 'image/svg+xml');
    await window.waitForText('<svg id="drawn"><text>да</text></svg>');
    expect(await window.evaluate(() => document.querySelectorAll('#drawn').length)).toBe(0);
  });

  test('a PNG shows its still picture and each frame, and tells what else it holds', async () => {
    const png = Buffer.concat([makePng([255, 0, 0, 255], {frame: [0, 0, 255, 255]}), Buffer.from('extra')]);
    const {window, expectSignedAsItIs} = await ask(png, 'image/png');
    expect(await window.waitForText('is animated')).toContain('5 bytes of other data');
    expect(await pixelOf(window)).toEqual([255, 0, 0, 255]);
    await window.press('Next');
    await expect.poll(() => pixelOf(window)).toEqual([0, 0, 255, 255]);
    await expectAccessible(window);
    await expectSignedAsItIs();
  });

  testOnce(kind)('a JPEG is a picture', async () => {
    const tab = await browser.openTab(site.freshOrigin());
    const url = await tab.evaluate(() => document.createElement('canvas').toDataURL('image/jpeg'));
    const {window} = await ask(Buffer.from(url.split(',')[1], 'base64'), 'image/jpeg', tab);
    await window.waitForText('Actual size');
    expect(await pixelOf(window)).toEqual([0, 0, 0, 255]);
  });

  test('an opaque file needs the person’s permission for that site, and is still wrapped', async () => {
    const data = createHash('sha256').update('A handshake').digest();
    const origin = site.freshOrigin();
    const tab = await browser.openTab(origin);
    const refusalIn = async (page: Tab) => (await page.outcomeOf(sign, [...data], 'application/zip')).error?.message;
    expect(await refusalIn(tab)).toContain('application/zip cannot be shown');
    const popup = await browser.openPopupOver(tab);
    await popup.click(/^Allow files/);
    await popup.waitForText('without seeing them');
    expect(await refusalIn(await browser.openTab(site.freshOrigin()))).toContain('cannot be shown');

    const {window, expectSignedAsItIs} = await ask(data, 'application/zip', tab);
    expect(await window.waitForText('cannot show this file')).toContain(
      createHash('sha256').update(data).digest('hex'),
    );
    await expectAccessible(window);
    await window.evaluate(() => {
      HTMLAnchorElement.prototype.click = function (this: HTMLAnchorElement) {
        document.body.append(`Saved as ${this.download} from ${this.protocol}`);
      };
    });
    await window.press('Save a copy');
    await window.waitForText('Saved as setup.exe.bin from blob:');
    await expectSignedAsItIs();

    const options = await browser.openExtensionPage('options/index.html');
    await options.click(`Allow files that Cardsign cannot show, for ${origin}`);
    await options.waitForText('you have blocked no site');
    expect(await refusalIn(tab)).toContain('cannot be shown');
  });

  test('policy allows opaque files, but not data that belies its type', async () => {
    const tab = await browser.openTab(trusted);
    expect((await tab.outcomeOf(sign, [1, 2, 3], 'image/png')).error).toMatchObject({name: 'DataError'});
    const {window} = await ask(Buffer.of(1, 2, 3), 'application/octet-stream', tab);
    expect(await window.waitForText('cannot show this file')).toContain('3 bytes');
  });
});
