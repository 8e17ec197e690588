import {setTimeout as sleep} from 'node:timers/promises';
import {compactVerify} from 'jose';
import {afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test} from 'vitest';
import {
  describeInBrowsers,
  launchBrowser,
  testOnce,
  type Browser,
  type Call,
  type Tab,
} from '../support/browser/index.ts';
import {issue} from '../support/pki.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const CANCELED = {name: 'NotAllowedError', status: 'Error_Canceled'};

const credential = await issue({key: 'p256'});
const token = await createSoftHsm([credential]);
const site = await startSite();
afterAll(async () => {
  token.remove();
  await site.close();
});

/** `abortRequest()` in the page fires the request's signal. */
function ask(tab: Tab, text = 'Hello', timeout?: number): Promise<Call<string>> {
  return tab.start(
    (data, limit) => {
      const controller = new AbortController();
      window.abortRequest = () => controller.abort();
      return crypto.signData(data, {
        algorithm: 'ES256',
        mediaType: 'text/plain',
        signal: controller.signal,
        timeout: limit,
      });
    },
    text,
    timeout,
  );
}

async function signed(call: Call<string>) {
  const {payload, protectedHeader} = await compactVerify(await call.value(), credential.publicKey);
  return {text: Buffer.from(payload).toString(), origin: protectedHeader.origin};
}

describeInBrowsers('the life of a request', (kind) => {
  let browser: Browser;
  let origin: string;
  let tab: Tab;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: token.env});
  });
  beforeEach(async () => {
    origin = site.freshOrigin();
    tab = await browser.openTab(origin);
  });
  afterEach(() => browser.closeTabs());
  afterAll(() => browser?.close());

  async function open(from = tab, text?: string) {
    const call = await ask(from, text);
    const window = await browser.nextWindow();
    await window.keys();
    return {call, window};
  }

  /** No window is left, and the origin's next request is its own. */
  async function expectCleanEnd(from = tab) {
    await browser.noWindows();
    const {call, window} = await open(from, 'Afterwards');
    await window.approve(token.pin);
    expect(await signed(call)).toEqual({text: 'Afterwards', origin});
  }

  test('Cancel declines', async () => {
    const {call, window} = await open();
    await window.cancel();
    expect(await call.error()).toMatchObject({...CANCELED, reason: 'declined'});
    await expectCleanEnd();
  });

  test('closing the window declines', async () => {
    const {call, window} = await open();
    await window.close();
    expect(await call.error()).toMatchObject({...CANCELED, reason: 'window-closed'});
    await expectCleanEnd();
  });

  test('leaving the page ends the request', async () => {
    await open();
    await tab.goto(`${origin}/?next`);
    await expectCleanEnd();
  });

  test('closing the tab ends the request', async () => {
    await open();
    await tab.close();
    await expectCleanEnd(await browser.openTab(origin));
  });

  test('the page’s signal aborts', async () => {
    const {call} = await open();
    await tab.evaluate('abortRequest()');
    expect(await call.error()).toMatchObject({name: 'AbortError', reason: 'aborted', status: 'Error_Canceled'});
    await expectCleanEnd();
  });

  test('a signal that has fired, or fires at once, leaves no window', async () => {
    for (const when of ['before', 'after']) {
      const {error} = await tab.outcomeOf((moment) => {
        const controller = new AbortController();
        if (moment === 'before') controller.abort();
        const result = crypto.signData('Hello', {
          algorithm: 'ES256',
          mediaType: 'text/plain',
          signal: controller.signal,
        });
        controller.abort();
        return result;
      }, when);
      expect(error).toMatchObject({name: 'AbortError', status: 'Error_Canceled'});
    }
    await browser.noWindows();
  });

  testOnce(kind)('the page’s timeout ends the request', async () => {
    const call = await ask(tab, 'Hello', 2000);
    expect(await call.error()).toMatchObject({name: 'TimeoutError', reason: 'timeout', status: 'Error_Timedout'});
    await browser.noWindows();
  });

  test('a stopped background fails the request, and starts again for the next', async () => {
    const {call} = await open();
    await browser.stopBackground();
    expect(await call.error()).toMatchObject({name: 'OperationError', reason: 'extension-stopped'});
    await expectCleanEnd();
  });

  test('requests from several tabs never mix', async () => {
    const otherOrigin = site.freshOrigin();
    const first = await open(tab, 'The first text');
    const second = await open(await browser.openTab(otherOrigin), 'The second text');
    const third = await open(await browser.openTab(site.freshOrigin()), 'The third text');
    expect(await first.window.waitForText('The first text')).toContain(new URL(origin).host);
    expect(await second.window.waitForText('The second text')).toContain(new URL(otherOrigin).host);

    await second.window.approve(token.pin);
    expect(await signed(second.call)).toEqual({text: 'The second text', origin: otherOrigin});
    await third.window.cancel();
    expect(await third.call.error()).toMatchObject({reason: 'declined'});
    expect(await first.call.isSettled()).toBe(false);
    await first.window.approve(token.pin);
    expect(await signed(first.call)).toEqual({text: 'The first text', origin});
  });

  testOnce(kind)('an origin has one request open at a time, across its tabs', async () => {
    const {call, window} = await open(tab, 'The first text');
    for (const from of [tab, await browser.openTab(origin)]) {
      const error = await (await ask(from, 'The second text')).error();
      expect(error).toMatchObject({
        name: 'InvalidStateError',
        reason: 'request-pending',
        status: 'Error_SigningFailed',
      });
    }
    expect(await browser.windows()).toHaveLength(1);
    await window.approve(token.pin);
    expect((await signed(call)).text).toBe('The first text');
  });

  testOnce(kind)('repeated refusals throttle the origin, and no other', async () => {
    // Three refusals count only within 30 s, which a very busy machine may miss: it then takes another.
    let refusals = 0;
    let call = await ask(tab);
    while (await browser.opensWindow(call)) {
      await (await browser.nextWindow()).cancel();
      expect(await call.error()).toMatchObject({reason: 'declined'});
      expect(++refusals).toBeLessThan(6);
      call = await ask(tab);
    }
    expect(refusals).toBeGreaterThanOrEqual(3);
    expect(await call.error()).toMatchObject({...CANCELED, reason: 'throttled'});

    await browser.stopBackground();
    expect(await (await ask(tab)).error()).toMatchObject({reason: 'throttled'});
    expect(await browser.opensWindow(await ask(await browser.openTab(site.freshOrigin())))).toBe(true);
  });

  test('“Block this site” holds for that origin, even after a restart', async () => {
    const {call, window} = await open();
    await window.press('Block this site');
    expect(await call.error()).toMatchObject({...CANCELED, reason: 'site-blocked'});
    await browser.noWindows();
    expect(await (await ask(tab)).error()).toMatchObject({reason: 'site-blocked'});

    await browser.restart();
    expect(await (await ask(await browser.openTab(origin))).error()).toMatchObject({reason: 'site-blocked'});
    expect(await browser.windows()).toEqual([]);
    expect(await browser.opensWindow(await ask(await browser.openTab(site.freshOrigin())))).toBe(true);
  });
});

describeInBrowsers('a person who reads for long', (kind) => {
  // Firefox's limit can be lowered to just over the window's ping interval. Chromium's is fixed.
  const idleLimit = {chromium: 30_000, firefox: 15_000}[kind];

  test('the request outlives the limit for an idle background', async () => {
    const prefs = {'extensions.background.idle.timeout': idleLimit};
    const browser = await launchBrowser(kind, {env: token.env, prefs, letBackgroundIdle: true});
    onTestFinished(() => browser.close());
    const call = await ask(await browser.openTab(site.origin));
    const window = await browser.nextWindow();
    await window.keys();

    await sleep(idleLimit + 8000);
    await window.approve(token.pin);
    expect((await signed(call)).text).toBe('Hello');
  });
});
