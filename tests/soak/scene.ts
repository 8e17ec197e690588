/** A browser with a PIV card, a SoftHSM token and the software token, and a site that has been granted the card's key. */
import {delimiter} from 'node:path';
import {launchBrowser, type Browser, type BrowserKind, type Tab} from '../support/browser/index.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig, type CardRig} from '../support/card/rig.ts';
import {pivCredentials} from '../support/pki.ts';
import {startSite, type Site} from '../support/site.ts';
import {createSoftHsm, type SoftHsm} from '../support/softhsm.ts';
import {CardAudit} from './audit.ts';
import type {TokenName} from './plan.ts';

export const HOLDER = 'Rita Rounds';
export const credentials = await pivCredentials('p256', {commonName: HOLDER});

/** The PINs differ, so that one which strays to another token is noticed. */
export const PLACES = {
  card: {row: `${HOLDER}.*Digital signature`, pin: '123456'},
  softhsm: {row: 'Test Token', pin: '24681357'},
  software: {row: 'This computer', pin: 'open sesame'},
};

/** What the site has been told is stored, and so must stay. */
export interface Stored {
  grants: string[];
  /** Base64, as the host lists them. */
  publicKeys: string[];
  certificates: string[];
  /** The PKCS#10 requests that wait for a certificate. */
  requests: Record<TokenName, string[]>;
}

export interface Scene {
  browser: Browser;
  tab: Tab;
  site: Site;
  origin: string;
  rig: CardRig;
  card: PivCard;
  audit: CardAudit;
  softHsm: SoftHsm;
  stored: Stored;
  close(): Promise<void>;
}

async function obtainGrant(browser: Browser, tab: Tab): Promise<string[]> {
  const call = await tab.start(async () => (await crypto.queryKey({operation: 'sign'})).map(({id}) => id));
  const window = await browser.nextWindow();
  await window.waitForText(HOLDER);
  await window.press(/^Allow$/);
  const ids = await call.value();
  if (ids.length === 0) throw new Error('No key was granted');
  await browser.noWindows();
  return ids;
}

export async function openScene(kind: BrowserKind): Promise<Scene> {
  const [softHsm, rig, site] = await Promise.all([createSoftHsm([], PLACES.softhsm), startCardRig(), startSite()]);
  const card = new PivCard(credentials, PLACES.card);
  const CARDSIGN_MODULES = [softHsm, rig].map(({env}) => env.CARDSIGN_MODULES).join(delimiter);
  let browser: Browser | undefined;
  async function close(): Promise<void> {
    await browser?.close();
    await Promise.all([softHsm.remove(), rig.stop(), site.close()]);
  }
  try {
    browser = await launchBrowser(kind, {env: {...softHsm.env, ...rig.env, CARDSIGN_MODULES}});
    const [tab] = await Promise.all([browser.openTab(site.origin), rig.insert(card)]);
    const grants = await obtainGrant(browser, tab);
    const stored = {grants, publicKeys: [], certificates: [], requests: {softhsm: [], software: []}};
    return {browser, tab, site, origin: site.origin, rig, card, audit: new CardAudit(card), softHsm, stored, close};
  } catch (error) {
    await close();
    throw error;
  }
}
