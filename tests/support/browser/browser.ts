import {join} from 'node:path';
import {CONSENT_PAGE} from '../../../core/messages/window.ts';
import {DIST, runCardsign} from '../build.ts';
import {ConsentWindow} from './consent-window.ts';
import type {BrowserKind, Driver, DriverOptions, DriverPage} from './driver.ts';
import type {Call} from './frame.ts';
import {findExecutable, KINDS} from './kinds.ts';
import {createProfile, type Profile} from './profile.ts';
import {Tab} from './tab.ts';
import {waitFor} from './wait.ts';

export interface LaunchOptions extends Pick<DriverOptions, 'prefs' | 'letBackgroundIdle' | 'allowPrivate' | 'keepLog'> {
  /** For the browser, and so for the host. Without CARDSIGN_MODULES the host loads no PKCS#11 module. */
  env?: Record<string, string>;
  installHost?: boolean;
  /** A profile that the test has prepared, and removes itself. */
  profile?: Profile;
  /** The folder of another extension, to load in place of the built one. */
  extension?: string;
}

/** A headless browser with the built extension. */
export class Browser {
  readonly kind: BrowserKind;
  readonly profile: Profile;
  /** The environment of the browser and its host. */
  readonly env: Record<string, string>;
  readonly #options: LaunchOptions;
  readonly #handedOut = new WeakSet<DriverPage>();
  #tabs: Tab[] = [];
  #driver!: Driver;

  private constructor(kind: BrowserKind, profile: Profile, options: LaunchOptions) {
    this.kind = kind;
    this.profile = profile;
    this.#options = options;
    this.env = {...(process.env as Record<string, string>), CARDSIGN_MODULES: '', ...profile.env, ...options.env};
  }

  static async launch(kind: BrowserKind, options: LaunchOptions): Promise<Browser> {
    const browser = new Browser(kind, options.profile ?? (await createProfile()), options);
    try {
      if (options.installHost ?? true) await browser.installHost();
      await browser.#start();
    } catch (error) {
      if (!options.profile) await browser.profile.remove();
      throw error;
    }
    return browser;
  }

  get extensionOrigin(): string {
    return this.#driver.extensionOrigin;
  }

  async installHost(): Promise<void> {
    const args = ['install', ...KINDS[this.kind].installArguments(this.profile.userDataDir)];
    const {status, stderr} = await runCardsign(args, {env: this.env});
    if (status !== 0) throw new Error(`cardsign install failed: ${stderr}`);
  }

  async openTab(url: string): Promise<Tab> {
    return this.#handOut(await this.#driver.newPage(), url);
  }

  /** Opens a private window, which closes with this tab. Launch with `allowPrivate`. */
  async openPrivateTab(url: string): Promise<Tab> {
    return this.#handOut(await this.#driver.newPrivatePage(), url);
  }

  openExtensionPage(path: string): Promise<Tab> {
    return this.openTab(`${this.extensionOrigin}/${path}`);
  }

  /** The toolbar popup's page, in a tab of its own, as it is when `tab` is the active one. */
  async openPopupOver(tab: Tab): Promise<Tab> {
    const popup = await this.openExtensionPage('popup/index.html');
    await popup.waitForText('no website');
    await tab.bringToFront();
    await this.#driver.grantActiveTab(await tab.evaluate(() => location.href));
    await popup.evaluate(() => void setTimeout(() => location.reload()));
    await popup.waitForText(await tab.evaluate(() => location.origin));
    return popup;
  }

  async hasTab(urlPrefix: string): Promise<boolean> {
    return (await this.#driver.pagesAt(urlPrefix)).length > 0;
  }

  /** Waits for a tab that the extension or a page has opened. */
  async findTab(urlPrefix: string): Promise<Tab> {
    return new Tab(await waitFor(`a tab at ${urlPrefix}`, async () => (await this.#driver.pagesAt(urlPrefix))[0]));
  }

  /** Waits for a consent window that the test has not had yet, and for it to show something. */
  async nextWindow(): Promise<ConsentWindow> {
    const page = await waitFor('a consent window', () => this.#newConsentPage());
    this.#handedOut.add(page);
    const window = new ConsentWindow(page);
    await window.waitForText(/\S/);
    return window;
  }

  /** As `nextWindow`, where another window may come and go first. */
  async nextWindowSaying(words: string): Promise<ConsentWindow> {
    const page = await waitFor(`a consent window that says ${words}`, async () => {
      const next = await this.#newConsentPage();
      return next && (await new ConsentWindow(next).text()).includes(words) && next;
    });
    this.#handedOut.add(page);
    return new ConsentWindow(page);
  }

  /** Waits to see whether a call opens a window, for `nextWindow` to give, or settles without one. */
  async opensWindow(call: Call<unknown>): Promise<boolean> {
    await waitFor('a window or an answer', async () => (await this.#newConsentPage()) ?? (await call.isSettled()));
    return !(await call.isSettled());
  }

  /** The consent windows that are open now. */
  async windows(): Promise<ConsentWindow[]> {
    return (await this.#consentPages()).map((page) => new ConsentWindow(page));
  }

  /** Waits until no consent window is open. */
  async noWindows(): Promise<void> {
    await waitFor('the consent windows to close', async () => (await this.#consentPages()).length === 0);
  }

  /** Stops the background as the browser does when it is idle. The next call starts it again. */
  stopBackground(): Promise<void> {
    return this.#driver.stopBackground();
  }

  /** Has the browser collect its garbage, as it does when memory runs short. */
  async releaseMemory(): Promise<void> {
    await this.#driver.releaseMemory?.();
  }

  /** Closes the tabs that tests opened, and any consent window. Storage stays. */
  async closeTabs(): Promise<void> {
    for (const tab of this.#tabs.splice(0)) await tab.close();
    for (const window of await this.windows()) await window.close();
  }

  /** Quits and starts again on the same profile. */
  async restart(): Promise<void> {
    await this.#driver.close();
    await this.#start();
  }

  async close(): Promise<void> {
    await this.#driver.close();
    if (!this.#options.profile) await this.profile.remove();
  }

  async #start(): Promise<void> {
    const kind = KINDS[this.kind];
    const executable = findExecutable(this.kind);
    if (!executable) throw new Error(`${this.kind} is not on the PATH: install it, or set ${kind.variable}`);
    this.#tabs = [];
    this.#driver = await kind.launch({
      executable,
      extension: this.#options.extension ?? join(DIST, kind.distFolder),
      userDataDir: this.profile.userDataDir,
      env: this.env,
      letBackgroundIdle: this.#options.letBackgroundIdle,
      allowPrivate: this.#options.allowPrivate,
      keepLog: this.#options.keepLog,
      prefs: this.#options.prefs,
    });
  }

  async #handOut(page: DriverPage, url: string): Promise<Tab> {
    const tab = new Tab(page);
    this.#handedOut.add(page);
    this.#tabs.push(tab);
    await tab.goto(url);
    return tab;
  }

  async #newConsentPage(): Promise<DriverPage | undefined> {
    return (await this.#consentPages()).find((page) => !this.#handedOut.has(page));
  }

  #consentPages(): Promise<DriverPage[]> {
    return this.#driver.pagesAt(`${this.extensionOrigin}/${CONSENT_PAGE}`);
  }
}

export function launchBrowser(kind: BrowserKind, options: LaunchOptions = {}): Promise<Browser> {
  return Browser.launch(kind, options);
}
