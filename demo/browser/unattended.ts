/** Does what a person would do, in the demo page and the real consent window. */
import {setTimeout as delay} from 'node:timers/promises';
import type {Browser, Page} from 'puppeteer-core';
import {TEST_HOLDER, TEST_PIN} from '../credential.ts';

const PATIENCE_MS = 90_000;

export interface Outcome {
  jws: string;
  header: string;
  verdict: string;
}

async function consentWindow(browser: Browser): Promise<Page> {
  const end = Date.now() + PATIENCE_MS;
  while (Date.now() < end && browser.connected) {
    await delay(100);
    for (const page of await browser.pages()) {
      // Firefox reports about:blank as the URL of an extension's window, and a page that is loading cannot answer.
      const address = await page.evaluate(() => location.href).catch(() => '');
      if (/^(chrome|moz)-extension:\/\/[^/]+\/consent\//.test(address)) return page;
    }
  }
  throw new Error('The consent window did not open.');
}

async function approve(consent: Page): Promise<void> {
  consent.setDefaultTimeout(PATIENCE_MS);
  // By name, and checked before typing: the test PIN must never cost a real card a try.
  const choice = `::-p-xpath(//label[contains(., "${TEST_HOLDER}")]//input[@type="radio"])`;
  const radio = await consent.waitForSelector(choice);
  await radio?.click();
  if (!(await radio?.evaluate((input) => input.matches(':checked')))) {
    throw new Error('The test credential could not be chosen.');
  }
  await consent.locator('input[type="password"]').fill(TEST_PIN);
  await consent.locator('::-p-xpath(//button[normalize-space()="Sign"])').click();
}

async function outcomeOn(page: Page): Promise<Outcome> {
  const textOf = (selector: string): Promise<string> => page.$eval(selector, (element) => element.textContent);
  await page.waitForSelector('#verdict[data-tone]', {timeout: PATIENCE_MS});
  const verdict = `${await textOf('#verdict-title')}. ${await textOf('#verdict-detail')}`;
  if (!(await page.$('#verdict[data-tone="good"]'))) throw new Error(verdict);
  return {jws: await textOf('#jws'), header: await textOf('#header'), verdict};
}

export async function signUnattended(browser: Browser, page: Page): Promise<Outcome> {
  await page.locator('#sign').setTimeout(PATIENCE_MS).click();
  const outcome = outcomeOn(page);
  // The page may report a failure before any window opens.
  return Promise.race([
    outcome,
    consentWindow(browser)
      .then(approve)
      .then(() => outcome),
  ]);
}
