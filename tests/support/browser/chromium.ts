import {mkdir, writeFile} from 'node:fs/promises';
import {existsSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {chromium, type BrowserContext, type Page} from 'playwright-core';
import {CHROME_EXTENSION_ID} from '../../../core/extension-ids.ts';
import {INSECURE_HOST} from '../site.ts';
import {adaptingOnce, type Driver, type DriverOptions, type DriverPage} from './driver.ts';
import {PATIENCE_MS} from './wait.ts';

const LOOPBACK_ONLY = [
  `MAP ${INSECURE_HOST} 127.0.0.1`,
  'MAP * ~NOTFOUND',
  ...['localhost', '*.localhost', '127.0.0.1'].map((host) => `EXCLUDE ${host}`),
];

export const CHROMIUM_EXTENSION_ORIGIN = `chrome-extension://${CHROME_EXTENSION_ID}`;

export function chromiumArguments(extension: string): string[] {
  return [
    `--disable-extensions-except=${extension}`,
    `--load-extension=${extension}`,
    `--host-resolver-rules=${LOOPBACK_ONLY.join(', ')}`,
    '--no-proxy-server',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-gpu',
    '--disable-quic',
    '--screen-info={1600x1200}',
  ];
}

function adapt(page: Page): DriverPage {
  return {
    evaluate: (expression) => page.evaluate(expression),
    goto: async (url) => void (await page.goto(url)),
    childFrames: () => page.frames().filter((frame) => frame !== page.mainFrame()),
    click: (x, y) => page.mouse.click(x, y),
    type: (text) => page.keyboard.type(text),
    keyDown: (key) => page.keyboard.down(key),
    keyUp: (key) => page.keyboard.up(key),
    screenshot: () => page.screenshot({caret: 'initial'}),
    setColorScheme: (colorScheme) => page.emulateMedia({colorScheme}),
    resize: (width, height) => page.setViewportSize({width, height}),
    bringToFront: () => page.bringToFront(),
    isClosed: () => Promise.resolve(page.isClosed()),
    close: () => closePage(page),
  };
}

/** Chromium loses a request to close that comes just as a navigation commits, and Playwright asks only once. */
async function closePage(page: Page): Promise<void> {
  const askAgain = async (): Promise<unknown> => (await page.context().newCDPSession(page)).send('Page.close');
  const timer = setInterval(() => void askAgain().catch(() => undefined), 1000);
  await page.close().finally(() => clearInterval(timer));
}

async function stopServiceWorkers(context: BrowserContext, page: Page): Promise<void> {
  const session = await context.newCDPSession(page);
  await session.send('ServiceWorker.enable');
  await session.send('ServiceWorker.stopAllWorkers');
  await session.detach();
}

/** A page's collector serves its whole process, which for the extension holds every window that has closed. */
async function collectGarbage(context: BrowserContext): Promise<void> {
  const own = await context.newPage();
  await own.goto(`${CHROMIUM_EXTENSION_ORIGIN}/manifest.json`);
  const session = await context.newCDPSession(own);
  await session.send('Memory.simulatePressureNotification', {level: 'critical'});
  for (const page of context.pages()) await page.requestGC();
  await own.close();
}

async function pressToolbarButton(context: BrowserContext, url: string): Promise<void> {
  const session = await context.browser()!.newBrowserCDPSession();
  const {targetInfos} = await session.send('Target.getTargets', {filter: [{type: 'tab'}]});
  const {targetId} = targetInfos.findLast((target) => target.url === url)!;
  await session.send('Extensions.triggerAction', {id: CHROME_EXTENSION_ID, targetId});
  await session.detach();
}

/** What "Allow in Incognito" stores. A profile that has run keeps it. */
async function allowIncognito(userDataDir: string): Promise<void> {
  const path = join(userDataDir, 'Default', 'Preferences');
  if (existsSync(path)) return;
  await mkdir(dirname(path), {recursive: true});
  await writeFile(path, JSON.stringify({extensions: {settings: {[CHROME_EXTENSION_ID]: {incognito: true}}}}));
}

/** A context of Playwright's own is not the profile's incognito one, so the extension opens the window. */
async function openIncognito(context: BrowserContext): Promise<Page> {
  const opener = await context.newPage();
  await opener.goto(`${CHROMIUM_EXTENSION_ORIGIN}/manifest.json`);
  const [page] = await Promise.all([
    context.waitForEvent('page'),
    opener.evaluate(`chrome.windows.create({incognito: true, url: 'about:blank'})`),
  ]);
  await opener.close();
  return page;
}

export async function launchChromium(options: DriverOptions): Promise<Driver> {
  const {executable, extension, userDataDir, env} = options;
  if (options.allowPrivate) await allowIncognito(userDataDir);
  const logging = options.keepLog ? ['--enable-logging', `--log-file=${join(userDataDir, 'browser.log')}`] : [];
  const context = await chromium.launchPersistentContext(userDataDir, {
    executablePath: executable,
    headless: true,
    env,
    // Windows keep the size that the extension gives them.
    viewport: null,
    args: [...chromiumArguments(extension), ...logging, '--enable-unsafe-extension-debugging'],
  });
  context.setDefaultTimeout(PATIENCE_MS);
  // A page that loads before the extension does would get no content scripts.
  if (context.serviceWorkers().length === 0) await context.waitForEvent('serviceworker');
  const firstPage = context.pages()[0] ?? (await context.newPage());

  const adaptOnce = adaptingOnce(adapt);
  return {
    extensionOrigin: CHROMIUM_EXTENSION_ORIGIN,
    newPage: async () => adaptOnce(await context.newPage()),
    newPrivatePage: async () => adaptOnce(await openIncognito(context)),
    pagesAt: (prefix) =>
      Promise.resolve(
        context
          .pages()
          .filter((page) => page.url().startsWith(prefix))
          .map(adaptOnce),
      ),
    stopBackground: () => stopServiceWorkers(context, firstPage),
    releaseMemory: () => collectGarbage(context),
    grantActiveTab: (url) => pressToolbarButton(context, url),
    close: () => context.close(),
  };
}
