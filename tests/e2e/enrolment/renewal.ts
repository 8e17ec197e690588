import {X509Certificate} from 'node:crypto';
import {calculateJwkThumbprint, exportJWK} from 'jose';
import {expect, onTestFinished} from 'vitest';
import {expectAccessible, testOnce, type BrowserKind} from '../../support/browser/index.ts';
import {issueFromCrmf, issueFromPkcs10} from '../../support/ca.ts';
import {PivCard} from '../../support/card/piv-card.ts';
import {pivCredentials} from '../../support/pki.ts';
import type {Scene} from './scene.ts';

const lapsed = {commonName: 'Rene Newal', notBefore: new Date('2020-01-01'), notAfter: new Date('2023-01-01')};
const credentials = await pivCredentials('p256', lapsed);
const SIGNATURE_KEY = /Rene Newal.*Digital signature/;

export function renewalScenarios(kind: BrowserKind, scene: () => Scene): void {
  async function insertCard() {
    const {browser, site, rig} = scene();
    const card = new PivCard(credentials);
    await rig.insert(card);
    onTestFinished(() => rig.remove());
    return {browser, card, tab: await browser.openTab(site.freshOrigin())};
  }

  testOnce(kind)('a read-only PIV card is explained, and renews an expired key that the person chooses', async () => {
    const {browser, card, tab} = await insertCard();
    const call = await tab.start(() =>
      crypto.generateCRMFRequestAsync('CN=Rene Newal', null, null, null, null, 256, null, 'ec-sign-nonrepudiation'),
    );
    const window = await browser.nextWindow();
    expect(await window.control(/Read-only: only the office/, 'radio')).toMatchObject({enabled: false});
    expect(await window.control(SIGNATURE_KEY, 'radio')).toMatchObject({checked: false});
    await window.choose(SIGNATURE_KEY);
    await window.waitForText('must put the new certificate on it');
    await expectAccessible(window);
    await window.approve(card.pin);

    const {certificates} = issueFromCrmf((await call.value())!.request);
    expect(new X509Certificate(certificates[0]!).checkPrivateKey(credentials['9c'].privateKey)).toBe(true);
  });

  testOnce(kind)('a page names the key to renew, and no other is offered', async () => {
    const {browser, card, tab} = await insertCard();
    const {publicKey, privateKey} = credentials['9a'];
    const call = await tab.start(
      (key) =>
        crypto.requestCertificate({subject: 'CN=Rene Newal', algorithm: 'ES256', keyUsage: 'digitalSignature', key}),
      await calculateJwkThumbprint(await exportJWK(publicKey)),
    );
    const window = await browser.nextWindow();
    const chosen = await window.control(/Rene Newal.*Authentication/, 'radio');
    expect((await window.keys()).filter(({enabled}) => enabled).map(({name}) => name)).toEqual([chosen.name]);
    await window.approve(card.pin);
    expect(new X509Certificate(issueFromPkcs10(await call.value())).checkPrivateKey(privateKey)).toBe(true);
  });

  testOnce(kind).for([
    [{subject: 'no name'}, 'invalid-argument'],
    [{keyUsage: 'keyCertSign'}, 'invalid-argument'],
    [{algorithm: {name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256', modulusLength: 1024}}, 'unsupported-algorithm'],
    [{keyUsage: 'keyAgreement', key: 'A'.repeat(43)}, 'key-mismatch'],
    [{key: 'unknown'}, 'key-unavailable'],
  ] as const)('requestCertificate refuses %j without a window', async ([fault, reason]) => {
    const {browser, site} = scene();
    const tab = await browser.openTab(site.freshOrigin());
    const options = {subject: 'CN=Ada', algorithm: 'ES256', keyUsage: 'digitalSignature', ...fault};
    const call = await tab.start((given) => crypto.requestCertificate(given as never), options);
    expect(await call.error()).toMatchObject({reason});
  });
}
