import {X509Certificate} from 'node:crypto';
import {compactVerify} from 'jose';
import {expect} from 'vitest';
import {waitFor, type Browser, type ConsentWindow, type Tab} from '../../support/browser/index.ts';
import type {startCardRig} from '../../support/card/rig.ts';
import type {startSite} from '../../support/site.ts';
import type {SoftHsm} from '../../support/softhsm.ts';

export interface Scene {
  browser: Browser;
  site: Awaited<ReturnType<typeof startSite>>;
  /** Writable, and so preselected for new keys. */
  token: SoftHsm;
  rig: Awaited<ReturnType<typeof startCardRig>>;
}

/** Types the PIN, presses Allow, and waits for the window to go. */
export async function allow(window: ConsentWindow, pin: string): Promise<void> {
  await window.typePin(pin);
  await window.press(/^Allow$/);
  await waitFor('the window to close after Allow', async () => {
    if (await window.isClosed()) return true;
    throw new Error(`it says ${JSON.stringify(await window.text())}`);
  });
}

/** Has the holder sign with ES256, and checks the JWS under the certificate that the CA issued. */
export async function expectToSign(browser: Browser, tab: Tab, certificate: Uint8Array, holder: RegExp, pin: string) {
  const call = await tab.start(() => crypto.signData('Enrolled', {mediaType: 'text/plain', algorithm: 'ES256'}));
  const window = await browser.nextWindow();
  await window.choose(holder);
  await window.approve(pin);
  const {protectedHeader} = await compactVerify(await call.value(), new X509Certificate(certificate).publicKey);
  expect(protectedHeader.x5c?.[0]).toBe(Buffer.from(certificate).toString('base64'));
}
