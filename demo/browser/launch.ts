import puppeteer, {type Browser, type LaunchOptions, type Page} from 'puppeteer-core';
import {builtPath} from '../built-path.ts';
import type {Profile} from '../profile.ts';
import type {FoundBrowser} from './find.ts';

export interface OpenBrowser {
  browser: Browser;
  page: Page;
  close: () => Promise<void>;
}

const ENGINE_OPTIONS: Record<FoundBrowser['engine'], LaunchOptions> = {
  // Branded Chrome ignores --load-extension, but installs an extension that is sent over the pipe.
  chrome: {
    pipe: true,
    enableExtensions: true,
    // Puppeteer turns background networking off. Chromium refuses to start as root with its sandbox.
    args: ['--disable-component-update', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
  },
  firefox: {extraPrefsFirefox: {'network.dns.disabled': true}},
};

export async function launchBrowser(found: FoundBrowser, profile: Profile, headless: boolean): Promise<OpenBrowser> {
  const browser = await puppeteer.launch({
    ...ENGINE_OPTIONS[found.engine],
    browser: found.engine,
    executablePath: found.executable,
    userDataDir: profile.userDataDir,
    env: profile.env,
    headless,
    defaultViewport: null,
    timeout: 120_000,
    // Puppeteer's own handlers would exit before the profile is removed.
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  // Closing fails only when the person has closed the browser already.
  const close = (): Promise<void> => browser.close().catch(() => undefined);
  try {
    await browser.installExtension(builtPath(found.engine));
    const [firstTab] = await browser.pages();
    return {browser, page: firstTab ?? (await browser.newPage()), close};
  } catch (error) {
    await close();
    throw error;
  }
}
