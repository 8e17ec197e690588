import {createPrivateKey, X509Certificate} from 'node:crypto';
import {expect, test} from 'vitest';
import {expectAccessible, testOnce, waitFor, type BrowserKind, type Tab} from '../../support/browser/index.ts';
import {issueFromCrmf, issueFromPkcs10, openssl, partsOf, pkcs7Response, readCrmf} from '../../support/ca.ts';
import {issue, type Credential} from '../../support/pki.ts';
import {allow, expectToSign, type Scene} from './scene.ts';

const NEW_PIN = 'open sesame';
const authority = await issue({commonName: 'Key Recovery Office', keyUsage: ['keyEncipherment']});
const escrowCert = Buffer.from(authority.certificate).toString('base64');

/** Opens the EncryptedValue of an archive control, as the authority would. */
function recover(control: Uint8Array | undefined, {privateKey}: Credential) {
  const [algorithm, wrapped, encrypted] = partsOf(partsOf(partsOf(control)[1])[0]);
  const iv = Buffer.from(partsOf(algorithm)[1]!.subarray(2)).toString('hex');
  const files = {key: privateKey.export({type: 'pkcs8', format: 'pem'}), wrapped: wrapped!.subarray(-256)};
  const secret = openssl('pkeyutl -decrypt -inkey key -in wrapped -out out', files).toString('hex');
  const sealed = encrypted!.subarray(encrypted!.length % 16);
  const key = openssl(`enc -d -aes-256-cbc -K ${secret} -iv ${iv} -in sealed -out out`, {sealed});
  return createPrivateKey({key, format: 'der', type: 'pkcs8'});
}

export function circleScenarios(kind: BrowserKind, scene: () => Scene): void {
  test('an old page enrols two keys on a PKCS#11 token, one in escrow, and then signs', async () => {
    const {browser, site, token} = scene();
    const origin = site.freshOrigin();
    const tab = await browser.openTab(origin);
    const generated = tab.evaluate(
      `window.crmf = crypto.generateCRMFRequest('CN=Ada ${kind},O=Example,C=GB', 'reg', 'auth', '${escrowCert}',
        'window.sent = crmf.request', 256, 'curve=secp256r1', 'ec-sign-nonrepudiation', 2048, null, 'rsa-ex');`,
    );
    const window = await browser.nextWindow();
    expect(await window.waitForText('Key Recovery Office')).toContain('can read everything');
    await expectAccessible(window);
    await window.press(/^Allow$/);
    await window.choose(/Test Token/);
    const shown = await window.text();
    for (const words of [new URL(origin).hostname, 'not verified', `Ada ${kind}`]) expect(shown).toContain(words);
    expect(shown).toMatch(/P-256, for .*binding signatures\s+RSA 2048, for encryption\s+A copy goes/);
    await expectAccessible(window);
    await allow(window, token.pin);

    await generated;
    const request = await waitFor('doneCode', () => tab.evaluate<[], string>('window.sent'));
    const {certificates, response} = issueFromCrmf(request);
    const [signing, exchange] = readCrmf(request);
    expect([signing?.controls.length, exchange?.controls.length]).toEqual([2, 3]);
    const recovered = recover(exchange?.controls[0], authority);
    expect(new X509Certificate(certificates[1]!).checkPrivateKey(recovered)).toBe(true);

    // The array shows that the value was no promise.
    const imported = tab.evaluate(`[crypto.importUserCertificates(null, '${response}', false)]`);
    await allow(await browser.nextWindow(), token.pin);
    expect(await imported).toEqual(['']);
    await expectToSign(browser, tab, certificates[0]!, new RegExp(`Ada ${kind}.*Digital signature`), token.pin);
  });

  testOnce(kind)('refusing escrow gives null', async () => {
    const {browser, site} = scene();
    const tab = await browser.openTab(site.freshOrigin());
    const call = await tab.start(
      (cert) => crypto.generateCRMFRequestAsync('CN=Ada', null, null, cert, null, 2048, null, 'rsa-ex'),
      escrowCert,
    );
    const window = await browser.nextWindow();
    await window.waitForText('Key Recovery Office');
    expect(await window.controls('radio')).toEqual([]);
    await window.cancel();
    expect(await call.value()).toBeNull();
  });

  testOnce(kind)('a key in a new software token waits over a restart, for its own origin only', async () => {
    const {browser, site} = scene();
    const origin = site.freshOrigin();
    const call = await (
      await browser.openTab(origin)
    ).start(() =>
      crypto.requestCertificate({
        subject: 'CN="Zoë <b>Ng</b>",O=Example',
        algorithm: 'ES256',
        keyUsage: ['digitalSignature'],
        challengePassword: 'invitation 7',
      }),
    );
    const window = await browser.nextWindow();
    await window.waitForText('Zoë <b>Ng</b>');
    await window.choose(/This computer/);
    await window.fill(/^Repeat PIN$/, 'another PIN');
    await window.typePin(NEW_PIN);
    await window.press(/^Allow$/);
    await window.alert(/differ/);
    await expectAccessible(window);
    await window.fill(/^Repeat PIN$/, NEW_PIN);
    await allow(window, NEW_PIN);

    const csr = await call.value();
    expect(openssl('req -in csr -verify -text -noout', {csr}).toString()).toMatch(/invitation 7[^]*verify OK/);
    const certificate = issueFromPkcs10(csr);
    await browser.restart();

    const importAt = (tab: Tab) =>
      tab.start((response) => crypto.importUserCertificatesAsync(null, response, false), pkcs7Response(certificate));
    expect(await (await importAt(await browser.openTab(site.freshOrigin()))).value()).toBe('error:invalidRequestID');
    const tab = await browser.openTab(origin);
    const imported = await importAt(tab);
    await allow(await browser.nextWindow(), NEW_PIN);
    expect(await imported.value()).toBe('');
    await expectToSign(browser, tab, certificate, /Zoë/, NEW_PIN);
  });

  testOnce(kind)('an origin has at most 16 pending keys, and a wrong PIN makes none', async () => {
    const {browser, site, token} = scene();
    const tab = await browser.openTab(site.freshOrigin());
    const ask = (count: number) =>
      tab.start((length) => {
        const keys = Array.from({length}, () => [256, 'curve=secp256r1', 'ec-sign']).flat();
        return crypto.generateCRMFRequestAsync(
          'CN=Many',
          null,
          null,
          null,
          null,
          ...(keys as [number, string, 'ec-sign']),
        );
      }, count);
    for (const mistypes of [true, false]) {
      const call = await ask(8);
      const window = await browser.nextWindow();
      await window.choose(/Test Token/);
      if (mistypes) {
        await window.typePin('000000');
        await window.press(/^Allow$/);
        await window.alert(/Wrong PIN/);
      }
      await allow(window, token.pin);
      expect(readCrmf((await call.value())!.request)).toHaveLength(8);
    }
    expect((await (await ask(1)).error()).message).toMatch(/^error:invalidParameter:.*16 keys waiting/);
  });
}
