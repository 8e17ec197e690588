/** What follows a request: challenges, imports and the backup. */
import {createPrivateKey, X509Certificate} from 'node:crypto';
import {expect, onTestFinished, test} from 'vitest';
import {
  expectAccessible,
  testOnce,
  type BrowserKind,
  type ConsentWindow,
  type Tab,
} from '../../support/browser/index.ts';
import {certifyTemplate, cmmfResponse, issueFromCrmf, makeChallenge, openssl, readCrmf} from '../../support/ca.ts';
import {PivCard} from '../../support/card/piv-card.ts';
import {issue, pivCredentials} from '../../support/pki.ts';
import {allow, type Scene} from './scene.ts';

const PASSWORD = 'Sicherung für 2 Jahre';

const startImport = (tab: Tab, response: string, forceBackup = false) =>
  tab.start((...args) => crypto.importUserCertificatesAsync(null, ...args), response, forceBackup);
const startChallenge = (tab: Tab, challenge: string) =>
  tab.start((text) => crypto.popChallengeResponseAsync(text), challenge);

/** Presses the button, and gives the file that the window hands to the browser. */
async function saved(window: ConsentWindow, button: RegExp): Promise<Buffer> {
  await window.evaluate(() => {
    URL.createObjectURL = (file) => String(Reflect.set(globalThis, 'file', file));
    HTMLAnchorElement.prototype.click = () => undefined;
  });
  await window.press(button);
  return Buffer.from(await window.evaluate(async () => [...(await (Reflect.get(globalThis, 'file') as Blob).bytes())]));
}

export function completingScenarios(kind: BrowserKind, scene: () => Scene): void {
  test('an encryption key answers its CA, gets its certificate once, and is backed up', async () => {
    const {browser, site, token} = scene();
    const other = await browser.openTab(site.freshOrigin());
    const tab = await browser.openTab(site.freshOrigin());
    const asked = await tab.start(() =>
      crypto.generateCRMFRequestAsync('CN=Grace Backup,O=Example', null, null, null, null, 2048, null, 'rsa-ex'),
    );
    let window = await browser.nextWindow();
    await window.choose(/Test Token/);
    await allow(window, token.pin);
    const message = readCrmf((await asked.value())!.request)[0]!;

    const {challenge, response: answer} = makeChallenge(message.publicKey);
    expect(await (await startChallenge(other, challenge)).value()).toMatch(/^error:invalidParameter:/);
    const guessed = await startChallenge(tab, makeChallenge(message.publicKey, 7, 8).challenge);
    await allow(await browser.nextWindow(), token.pin);
    expect(await guessed.value()).toBe('error:internalError');
    const answered = await startChallenge(tab, challenge);
    window = await browser.nextWindow();
    await window.control(/^PIN$/);
    await expectAccessible(window);
    await allow(window, token.pin);
    expect(await answered.value()).toBe(answer);

    const certificate = certifyTemplate(message);
    const response = cmmfResponse([certificate], [message]);
    const misnumbered = cmmfResponse([certificate], [{requestId: Uint8Array.of(2, 1, 5)}]);
    expect(await (await startImport(tab, misnumbered)).value()).toBe('error:invalidRequestID');
    const canceled = await startImport(tab, response);
    await (await browser.nextWindow()).cancel();
    expect(await canceled.value()).toBe('error:userCancel');

    const imported = await startImport(tab, response, true);
    window = await browser.nextWindow();
    await window.waitForText("Grace Backup's Test Issuing CA ID");
    await window.fill(/^Backup password$/, PASSWORD);
    await window.typePin(token.pin);
    await window.press(/^Allow$/);
    await window.alert(/passwords differ/);
    await expectAccessible(window);
    await window.fill(/^Repeat password$/, PASSWORD);
    await window.press(/^Allow$/);
    await window.waitForText('Your certificate is stored');
    await expectAccessible(window);
    const files = {backup: await saved(window, /^Save backup file$/), password: PASSWORD};
    const pem = openssl('pkcs12 -in backup -passin file:password -noenc -out out', files);
    expect(new X509Certificate(certificate).checkPrivateKey(createPrivateKey(pem))).toBe(true);
    await window.press(/^Done$/);
    expect(await imported.value()).toBe('');

    expect(await (await startImport(tab, response)).value()).toBe('');
    expect(await (await startImport(other, response)).value()).toBe('error:invalidRequestID');
    expect(await (await startImport(tab, response.slice(0, 400))).value()).toBe('error:invalidCertificate');
    expect(await (await startChallenge(tab, challenge)).value()).toMatch(/^error:invalidParameter:/);
  });

  testOnce(kind)('the renewed certificate of a read-only card is handed to the person', async () => {
    const {browser, site, rig} = scene();
    const credentials = await pivCredentials('p256', {commonName: 'Rita Readonly'});
    const card = new PivCard(credentials);
    await rig.insert(card);
    onTestFinished(() => rig.remove());
    const tab = await browser.openTab(site.freshOrigin());
    const unasked = cmmfResponse([(await issue({key: credentials['9c'].privateKey})).certificate]);
    expect(await (await startImport(tab, unasked)).value()).toBe('error:invalidRequestID');

    const asked = await tab.start(() =>
      crypto.generateCRMFRequestAsync('CN=Rita Readonly', null, null, null, null, 256, null, 'ec-sign-nonrepudiation'),
    );
    let window = await browser.nextWindow();
    await window.choose(/Rita Readonly.*Digital signature/);
    await window.approve(card.pin);
    const {certificates, response} = issueFromCrmf((await asked.value())!.request);

    const imported = await startImport(tab, response);
    window = await browser.nextWindow();
    await window.waitForText('This card is read-only');
    await expectAccessible(window);
    expect(new X509Certificate(await saved(window, /^Save certificate$/)).raw).toEqual(Buffer.from(certificates[0]!));
    await rig.remove();
    await window.waitForText('Your key is not here');
    await window.cancel();
    expect(await imported.value()).toBe('error:userCancel');
  });
}
