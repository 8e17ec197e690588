import {createWriteStream} from 'node:fs';
import puppeteer, {type Browser, type Frame, type Page} from 'puppeteer-core';
import {FIREFOX_EXTENSION_ID} from '../../../core/extension-ids.ts';
import {INSECURE_HOST} from '../site.ts';
import {adaptingOnce, type Driver, type DriverOptions, type DriverPage} from './driver.ts';
import {installForPrivateWindows, listContexts, runInChrome} from './firefox-chrome.ts';
import {adaptPuppeteerPage} from './puppeteer-page.ts';
import {PATIENCE_MS, waitFor} from './wait.ts';

const EXTENSION_UUID = '5f0c1d7e-3b1a-4c58-9a44-0c6f2b7d9e10';
const EXTENSION_ORIGIN = `moz-extension://${EXTENSION_UUID}`;
const EXTENSION = `WebExtensionPolicy.getByID('${FIREFOX_EXTENSION_ID}').extension`;
/** What the button of about:memory does. */
const MINIMISE_MEMORY = `new Promise((resolve) => {
  Services.obs.notifyObservers(null, 'child-mmu-request');
  Cc['@mozilla.org/memory-reporter-manager;1'].getService(Ci.nsIMemoryReporterManager).minimizeMemoryUsage(resolve);
})`;

const CONSOLE_PREFS = {'devtools.console.stdout.chrome': true, 'devtools.console.stdout.content': true};
const PREFS = {
  'extensions.webextensions.uuids': JSON.stringify({[FIREFOX_EXTENSION_ID]: EXTENSION_UUID}),
  // An unsigned extension is uninstalled at exit; its storage must outlive a restart as an installed one's does.
  'extensions.webextensions.keepStorageOnUninstall': true,
  'extensions.webextensions.keepUuidOnUninstall': true,
  'network.dns.disabled': true,
  'network.dns.localDomains': INSECURE_HOST,
  'network.proxy.type': 0,
  'dom.security.https_first': false,
  // Spare processes cost more than they save on a small machine.
  'dom.ipc.processPrelaunch.enabled': false,
};

function contextOf(page: Page): string {
  return (page.mainFrame() as Frame & {_id: string})._id;
}

async function gotoExtensionPage(page: Page, url: string): Promise<void> {
  // Puppeteer would wait for navigation events, which an extension's pages do not send.
  page.goto(url, {timeout: 1}).catch(() => undefined);
  const loaded = `location.protocol === 'moz-extension:' && document.readyState === 'complete'`;
  await waitFor(`${url} to load`, () => page.evaluate(loaded));
}

function adapt(browser: Browser, page: Page): DriverPage {
  const plain = adaptPuppeteerPage(page);
  return {
    ...plain,
    goto: (url) => (url.startsWith(EXTENSION_ORIGIN) ? gotoExtensionPage(page, url) : plain.goto(url)),
    async setColorScheme(scheme) {
      const value = scheme === 'dark' ? 0 : 1;
      await runInChrome(
        browser,
        `Services.prefs.setIntPref('layout.css.prefers-color-scheme.content-override', ${value})`,
      );
    },
    // No event tells that an extension's page has closed.
    isClosed: async () => (await listContexts(browser, 'content')).every(({context}) => context !== contextOf(page)),
  };
}

async function openPrivateWindow(browser: Browser): Promise<Page> {
  const before = await browser.pages();
  await runInChrome(browser, 'BrowserWindowTracker.promiseOpenWindow({private: true}).then(() => undefined)');
  const page = await waitFor('a private window', async () =>
    (await browser.pages()).find((each) => !before.includes(each)),
  );
  // A navigation that begins before the window's own start page has loaded is overtaken by it, and never answered.
  const loaded = `location.href === 'about:privatebrowsing' && document.readyState === 'complete'`;
  await waitFor('the start page of the private window', () => page.evaluate(loaded));
  return page;
}

export async function launchFirefox(options: DriverOptions): Promise<Driver> {
  const {executable, extension, userDataDir, env, prefs, allowPrivate} = options;
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: executable,
    headless: true,
    userDataDir,
    env: {...env, MOZ_HEADLESS_WIDTH: '1600', MOZ_HEADLESS_HEIGHT: '1200'},
    defaultViewport: null,
    timeout: 2 * PATIENCE_MS,
    args: ['--remote-allow-system-access'],
    extraPrefsFirefox: {...PREFS, ...(options.keepLog && CONSOLE_PREFS), ...prefs},
  });
  for (const output of options.keepLog ? [browser.process()?.stdout, browser.process()?.stderr] : []) {
    output?.pipe(createWriteStream(`${userDataDir}/browser.log`, {flags: 'a'}));
  }
  try {
    await (allowPrivate ? installForPrivateWindows(browser, extension) : browser.installExtension(extension));
  } catch (error) {
    await browser.close();
    throw error;
  }

  const [firstPage] = await browser.pages();
  const adaptOnce = adaptingOnce((page: Page) => adapt(browser, page));
  return {
    extensionOrigin: EXTENSION_ORIGIN,
    async newPage() {
      // A new tab goes to the most recent window, which must not be a consent window.
      await firstPage?.bringToFront();
      return adaptOnce(await browser.newPage());
    },
    newPrivatePage: async () => adaptOnce(await openPrivateWindow(browser)),
    async pagesAt(prefix) {
      const contexts = (await listContexts(browser, 'content')).filter(({url}) => url.startsWith(prefix));
      const pages = await browser.pages();
      return pages.filter((page) => contexts.some(({context}) => context === contextOf(page))).map(adaptOnce);
    },
    stopBackground: () => runInChrome(browser, `${EXTENSION}.terminateBackground({disableResetIdleForTest: true})`),
    releaseMemory: () => runInChrome(browser, MINIMISE_MEMORY),
    grantActiveTab: () => runInChrome(browser, `${EXTENSION}.tabManager.addActiveTabPermission(gBrowser.selectedTab)`),
    close: () => browser.close(),
  };
}
