import {mkdtemp, rm} from 'node:fs/promises';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {launchBrowser, type Browser, type BrowserKind, type ConsentWindow} from '../support/browser/index.ts';
import type {LaunchOptions} from '../support/browser/browser.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig, type CardRig} from '../support/card/rig.ts';
import {pivCredentials} from '../support/pki.ts';
import {startSite, type Site} from '../support/site.ts';

/** The time of day in fractions of a millisecond, as an expression that any page can compare with another's. */
export const NOW = '(performance.timeOrigin + performance.now())';

/** What one row works with. The card is in the reader, and has RSA-2048 keys. */
export interface Scene {
  kind: BrowserKind;
  card: PivCard;
  rig: CardRig;
  site: Site;
  /** For the row's files. It is removed when the row ends. */
  folder: string;
  /** A browser that sees the card. It is closed when the row ends. */
  launch(options?: LaunchOptions): Promise<Browser>;
}

export async function inScene<Result>(kind: BrowserKind, work: (scene: Scene) => Promise<Result>): Promise<Result> {
  const [keys, rig, site] = await Promise.all([pivCredentials(), startCardRig(), startSite()]);
  const card = new PivCard(keys);
  const folder = await mkdtemp(join(tmpdir(), 'cardsign-bench-'));
  const browsers: Browser[] = [];
  async function launch(options?: LaunchOptions): Promise<Browser> {
    const browser = await launchBrowser(kind, {env: rig.env, ...options});
    browsers.push(browser);
    return browser;
  }
  try {
    await rig.insert(card);
    return await work({kind, card, rig, site, folder, launch});
  } finally {
    await Promise.allSettled(browsers.map((browser) => browser.close()));
    await Promise.all([rig.stop(), site.close(), rm(folder, {recursive: true})]);
  }
}

/** `browser.nextWindow` for code under tsx, which writes calls of `__name` into the functions that are sent as source. */
export async function nextWindow(browser: Browser): Promise<ConsentWindow> {
  const window = await browser.nextWindow();
  await window.evaluate('void (globalThis.__name = (named) => named)');
  return window;
}
