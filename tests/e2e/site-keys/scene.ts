import type {Browser, Frame, Tab} from '../../support/browser/index.ts';
import type {SecureSite} from '../../support/secure-site.ts';
import type {Site} from '../../support/site.ts';

/** What the suites of this folder share, so that one browser serves them all. */
export interface Scene {
  browser: Browser;
  site: Site;
  secureSite: SecureSite;
}

declare global {
  /** `name reason` of a rejection, or `accepted`. */
  function refusal(call: Promise<unknown>): Promise<string>;
  function hex(bytes: ArrayBuffer): string;
  function bytes(hex: string): Uint8Array<ArrayBuffer>;
}

/** A tab of a fresh origin, with the globals above. */
export async function freshTab({browser, site}: Scene): Promise<Tab> {
  const tab = await browser.openTab(site.freshOrigin());
  await tab.evaluate(() => {
    globalThis.refusal = (call) =>
      call.then(
        () => 'accepted',
        ({name, reason}) => `${name} ${reason}`,
      );
    globalThis.hex = (buffer) => [...new Uint8Array(buffer)].map((byte) => byte.toString(16).padStart(2, '0')).join('');
    globalThis.bytes = (text) => Uint8Array.from(text.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  });
  return tab;
}

export function makeKey(frame: Frame, name: string, options = {}): Promise<string> {
  return frame.evaluate(
    async (name, options) => (await crypto.keys.generateKey(name, 'HS256', false, ['sign'], options)).id,
    name,
    options,
  );
}

export function namesIn(frame: Frame): Promise<string[]> {
  return frame.evaluate(async () => (await crypto.keys.list()).map(({name}) => name));
}
