/** Playwright stays attached to the service worker, which keeps it from ever going idle. Puppeteer lets go of it. */
import puppeteer, {TargetType} from 'puppeteer-core';
import {CHROMIUM_EXTENSION_ORIGIN, chromiumArguments} from './chromium.ts';
import {adaptingOnce, type Driver, type DriverOptions} from './driver.ts';
import {adaptPuppeteerPage} from './puppeteer-page.ts';
import {PATIENCE_MS} from './wait.ts';

export async function launchIdlingChromium({executable, extension, userDataDir, env}: DriverOptions): Promise<Driver> {
  const browser = await puppeteer.launch({
    executablePath: executable,
    headless: true,
    userDataDir,
    env,
    defaultViewport: null,
    enableExtensions: true,
    pipe: true,
    timeout: PATIENCE_MS,
    // As under Playwright: the sandbox does not start as root, or in most containers.
    args: [...chromiumArguments(extension), '--no-sandbox'],
  });
  await browser.waitForTarget((target) => target.type() === TargetType.SERVICE_WORKER, {timeout: PATIENCE_MS});

  const adapt = adaptingOnce(adaptPuppeteerPage);
  return {
    extensionOrigin: CHROMIUM_EXTENSION_ORIGIN,
    newPage: async () => adapt(await browser.newPage()),
    newPrivatePage: () => Promise.reject(new Error('Launch without letBackgroundIdle to open a private window')),
    pagesAt: async (prefix) => (await browser.pages()).filter((page) => page.url().startsWith(prefix)).map(adapt),
    stopBackground: () => Promise.reject(new Error('Launch without letBackgroundIdle to stop the background')),
    grantActiveTab: () => Promise.reject(new Error('Launch without letBackgroundIdle to use the toolbar')),
    close: () => browser.close(),
  };
}
