import type {KeyObject} from 'node:crypto';
import {compactVerify} from 'jose';
import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {
  axeViolations,
  describeInBrowsers,
  launchBrowser,
  testOnce,
  waitFor,
  type Browser,
  type Call,
  type ConsentWindow,
} from '../support/browser/index.ts';
import {pivCredentials} from '../support/pki.ts';
import {startSite, type Site} from '../support/site.ts';
import {createSoftHsm, type SoftHsm} from '../support/softhsm.ts';

let site: Site;
let token: SoftHsm;
let keys: Awaited<ReturnType<typeof pivCredentials>>;

beforeAll(async () => {
  [site, keys] = await Promise.all([startSite(), pivCredentials('p256')]);
  token = await createSoftHsm([keys['9a'], keys['9c'], keys['9d']]);
});

afterAll(async () => {
  token.remove();
  await site.close();
});

const literal = (text: string) => JSON.stringify(text);
const shownText = (window: ConsentWindow) => window.evaluate(() => document.querySelector('pre')?.textContent);
const armed = (window: ConsentWindow) => waitFor('Sign to arm', async () => (await window.control(/^Sign$/)).enabled);
const focused = async (window: ConsentWindow) => (await window.controls()).find((control) => control.focused);

async function signedBytes(call: Call<string>, key: KeyObject = keys['9c'].publicKey) {
  return Buffer.from((await compactVerify(await call.value(), key)).payload);
}

/** Whether all of an element is inside the window, and its text inside it. */
function inSight(window: ConsentWindow, selector: string) {
  return window.evaluate((query) => {
    const element = document.querySelector(query)!;
    const {top, bottom, left, right} = element.getBoundingClientRect();
    const uncovered = [top + 2, bottom - 2].every((y) =>
      element.contains(document.elementFromPoint((left + right) / 2, y)),
    );
    return uncovered && left >= 0 && right <= innerWidth && element.scrollWidth <= element.clientWidth;
  }, selector);
}

describeInBrowsers('the consent window', (kind) => {
  let browser: Browser;

  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: token.env});
  });
  afterEach(() => browser.closeTabs());
  afterAll(() => browser.close());

  /** `data` is an expression, so that large data is made in the page. */
  async function ask(data: string, options = {}, origin = site.freshOrigin()) {
    const tab = await browser.openTab(origin);
    const call = await tab.start(
      (source, extra) => {
        const {signData} = crypto as unknown as {signData: (...args: unknown[]) => Promise<string>};
        return signData.call(crypto, (0, eval)(source), {algorithm: 'ES256', mediaType: 'text/plain', ...extra});
      },
      data,
      options,
    );
    const window = await browser.nextWindow();
    await armed(window);
    return {call, window};
  }

  test('marks hidden characters in the data and in the site’s words, and signs them', async () => {
    const text = 'Pay \u202e001\u202c to a\u200b\u200bb\u0007';
    const {call, window} = await ask(literal(text), {summary: 'Re\u2066nt', name: 'a\u202etxt.exe'});
    expect(await shownText(window)).toBe('Pay RLO U+202E001PDF U+202C to aZWSP U+200B ×2bBEL U+0007');
    const everything = await window.waitForText('has hidden characters');
    expect(everything).toContain('U+2066');
    expect(everything).not.toMatch(/[\u200b\u202c\u202e\u2066]/);
    await window.approve(token.pin);
    expect((await signedBytes(call)).toString()).toBe(text);
  });

  test.each([
    ['a BOM before the charset', [0xff, 0xfe, 0xe9, 0, 0xac, 0x20], 'text/plain; charset=koi8-r', 'é€', false],
    ['the charset', [0xc4, 0xc1], 'text/plain; charset=koi8-r', 'да', false],
    ['Windows-1252, with a notice', [0xe9, 0x80], 'text/plain', 'é€', true],
  ])('decodes by %s, and signs the bytes unchanged', async (_, bytes, mediaType, text, guessed) => {
    const {call, window} = await ask(`new Uint8Array([${bytes.join()}])`, {mediaType});
    expect(await shownText(window)).toBe(text);
    expect((await window.text()).includes('Windows-1252')).toBe(guessed);
    await window.approve(token.pin);
    expect([...(await signedBytes(call))]).toEqual(bytes);
  });

  testOnce(kind)('shows markup as text, and cancels on Escape', async () => {
    const markup = '<b id="injected">Total</b> &amp; <!-- more -->';
    const {call, window} = await ask(literal(markup), {mediaType: 'text/html', summary: markup, name: markup});
    expect((await window.text()).split(markup)).toHaveLength(4);
    expect(await window.evaluate(() => document.querySelectorAll('#injected').length)).toBe(0);
    await window.pressKey('Escape');
    expect(await call.error()).toMatchObject({name: 'NotAllowedError', reason: 'declined'});
  });

  test('is disarmed while hidden and just after, for Enter too', async () => {
    const {call, window} = await ask(literal('Armed'));
    // A headless browser never hides a window.
    const signDisabledOnceIt = (value: DocumentVisibilityState) =>
      window.evaluate(async (state) => {
        Object.defineProperty(document, 'visibilityState', {value: state, configurable: true});
        document.dispatchEvent(new Event('visibilitychange'));
        await new Promise((resolve) => setTimeout(resolve));
        return document.querySelector<HTMLButtonElement>('.primary')?.disabled;
      }, value);

    await window.typePin(token.pin);
    expect(await signDisabledOnceIt('hidden')).toBe(true);
    await window.pressKey('Enter');
    // An attempt would have emptied the field.
    expect((await window.control(/^PIN$/)).value).toBe(token.pin);
    expect(await signDisabledOnceIt('visible')).toBe(true);
    await armed(window);
    await window.pressKey('Enter');
    expect((await signedBytes(call)).toString()).toBe('Armed');
  });

  test('signs by keyboard alone, with another key and after a short and a wrong PIN', async () => {
    const {call, window} = await ask(literal('Keyboard'));
    async function moveTo(name: RegExp, chord: string) {
      await waitFor(`the focus to reach ${String(name)}`, async () => {
        await window.pressKey(chord);
        return name.test((await focused(window))?.name ?? '');
      });
    }

    await window.bringToFront();
    expect(await focused(window)).toMatchObject({name: 'PIN', role: 'password'});
    await moveTo(/Digital signature/, 'Shift+Tab');
    await window.pressKey('ArrowDown');
    await moveTo(/^PIN$/, 'Tab');
    for (const [pin, complaint] of [
      ['1', /No try was used/],
      ['000000', /Wrong PIN/],
    ] as const) {
      await window.type(pin);
      await window.pressKey('Enter');
      await window.alert(complaint);
      expect(await focused(window)).toMatchObject({name: 'PIN', value: ''});
    }
    await window.type(token.pin);
    await window.pressKey('Tab');
    expect((await focused(window))?.name).toBe('Sign');
    await window.pressKey('Enter');
    expect((await signedBytes(call, keys['9a'].publicKey)).toString()).toBe('Keyboard');
  });

  test('reaches the end of 32 MiB, and finds a hidden character there', async () => {
    const {window} = await ask(`'0123456789abcde\\n'.repeat(2 ** 21 - 1) + 'The \\u200bend'`);
    await window.waitForText('More below');
    await window.press('Show first');
    await window.waitForText(/The\sZWSP U\+200B\s?end/);
    expect(await inSight(window, 'mark')).toBe(true);
    expect((await window.control('Next')).enabled).toBe(false);
  });

  testOnce(kind)('pages through a million hidden characters', async () => {
    const {window} = await ask(`'\\u200b\\u200c'.repeat(500_000) + 'The end'`);
    await window.evaluate(() => document.querySelector<HTMLElement>('[type=number]')?.focus());
    await window.evaluate(() => document.querySelector<HTMLInputElement>('[type=number]')?.select());
    await window.type('999');
    await window.pressKey('Enter');
    await expect.poll(() => shownText(window)).toBe('The end');
  });

  testOnce(kind)('keeps a long origin and the data in sight beside a long summary', async () => {
    const origin = site.originNamed(`bänk.${`${'w'.repeat(60)}.`.repeat(3)}real-owner`);
    const {window} = await ask(literal('The data'), {summary: 'Trust me. '.repeat(50)}, origin);
    expect(await window.waitForText(origin)).toContain('international letters');
    for (const selector of ['h1', 'pre', '#pin', '.primary'])
      expect(await inSight(window, selector), selector).toBe(true);
  });

  test('has no axe violations in light or dark', async () => {
    const {window} = await ask(`'A line\\u200b\\n' + 'A long line of text. '.repeat(1200)`, {
      summary: 'Order 7',
      name: 'order.txt',
    });
    await window.press(/^Details/);
    await window.waitForText('Serial number');
    await window.press(/^Sign$/);
    await window.alert(/Enter your PIN/);
    for (const scheme of ['dark', 'light'] as const) {
      await window.setColorScheme(scheme);
      expect(await axeViolations(window)).toEqual([]);
    }
  });
});
