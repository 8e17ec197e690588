import {createHash, verify} from 'node:crypto';
import {compactVerify} from 'jose';
import {afterAll, afterEach, beforeAll, beforeEach, expect, test} from 'vitest';
import {describeInBrowsers, launchBrowser, testOnce, type Browser, type Tab} from '../../support/browser/index.ts';
import {PivCard} from '../../support/card/piv-card.ts';
import {startCardRig} from '../../support/card/rig.ts';
import {extensionStorage, filesWith, keepHostLog, overhear, spellingsOf} from '../../support/pin-search.ts';
import {issue, pivCredentials} from '../../support/pki.ts';
import {hostProcesses, networkSocketsOf} from '../../support/processes.ts';
import {startSite} from '../../support/site.ts';
import {allow} from '../enrolment/scene.ts';

const [PIN, WRONG_PIN, NEW_PIN, TOKEN_PIN] = ['73914682', '58203917', '46178290', '90527361'];
const [site, rig, credentials] = await Promise.all([startSite(), startCardRig(), pivCredentials('p256')]);
afterAll(() => Promise.all([site.close(), rig.stop()]));

const sign = (options = {}) => crypto.signData('Hello', {mediaType: 'text/plain', algorithm: 'ES256', ...options});

/** Talks to the bridge as a page can, without the page script. */
function sendRaw(...messages: {params?: object}[]) {
  const {port1, port2} = new MessageChannel();
  for (const message of messages) {
    port1.postMessage(message?.params ? {...message, params: {data: new Blob(['Hello']), ...message.params}} : message);
  }
  dispatchEvent(new MessageEvent('cardsign:call', {ports: [port2]}));
  return new Promise((resolve) => (port1.onmessage = ({data}) => resolve(data)));
}
const rawCall = (params = {}) => ({
  type: 'call',
  method: 'signData',
  params: {mediaType: 'text/plain', algorithm: ['ES256'], ...params},
});

describeInBrowsers('Trust rules', (kind) => {
  let browser: Browser;
  let tab: Tab;
  let card: PivCard;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: rig.env, keepLog: true});
    keepHostLog(browser);
    card = new PivCard(credentials, {pin: PIN});
    await rig.insert(card);
    return () => browser.close();
  });
  beforeEach(async () => void (tab = await browser.openTab(site.freshOrigin())));
  afterEach(() => browser.closeTabs());

  test('2: a message that fits no schema is refused', async () => {
    const unknown = ['approve', 'constructor'].map((method) => ({...rawCall(), method}));
    for (const message of [
      'text',
      7,
      {},
      ...unknown,
      rawCall({data: 'text'}),
      rawCall({pin: PIN}),
      rawCall({origin: 'https://bank.example'}),
    ]) {
      expect(await tab.evaluate(sendRaw, message)).toMatchObject({type: 'error', error: {reason: 'invalid-argument'}});
    }
    expect(await browser.windows()).toEqual([]);
  });

  test('2: an approval from the page signs nothing', async () => {
    const approval = {type: 'approve', offer: '', pin: PIN, confirmedLastTry: true};
    expect(await tab.evaluate(sendRaw, rawCall(), approval)).toMatchObject({type: 'error', error: {reason: 'aborted'}});
    await browser.noWindows();
  });

  test('3: what is shown and signed is the copy made on entry, and the summary stands apart', async () => {
    const call = await tab.start(() => {
      const bytes = new TextEncoder().encode('Pay 1000 dollars');
      const signed = crypto.signData(bytes, {
        mediaType: 'text/plain',
        algorithm: 'ES256',
        summary: 'Pay 1 dollar',
        title: 'Official',
      });
      bytes.fill(0x39);
      return signed;
    });
    const consent = await browser.nextWindow();
    const text = await consent.waitForText('Pay 1000 dollars');
    expect(text).toMatch(/(not verified|unverified|not checked)[^]*Pay 1 dollar/i);
    expect(text).not.toContain('Official');
    await consent.approve(PIN);
    const {payload} = await compactVerify(await call.value(), credentials['9c'].publicKey);
    expect(Buffer.from(payload).toString()).toBe('Pay 1000 dollars');
  });

  testOnce(kind)('4: opaque bytes are refused, and the key never signs the bare data', async () => {
    const digest = [...createHash('sha256').update('A handshake').digest()];
    const signDigest = (bytes: number[]) =>
      crypto.signData(new Uint8Array(bytes), 'application/octet-stream', null, 'ES256');
    expect((await tab.outcomeOf(signDigest, digest)).error).toMatchObject({name: 'NotSupportedError'});

    const call = await tab.start(sign, {detached: true, header: {origin: 'https://bank.example'}});
    await (await browser.nextWindow()).approve(PIN);
    const [header, , signature] = (await call.value()).split('.');
    const key = {key: credentials['9c'].publicKey, dsaEncoding: 'ieee-p1363'} as const;
    const signs = (message: string) => verify('sha256', Buffer.from(message), key, Buffer.from(signature, 'base64url'));
    expect([signs('Hello'), signs(`${header}.SGVsbG8`)]).toEqual([false, true]);
    expect(JSON.parse(Buffer.from(header, 'base64url').toString()).origin).toBe(await tab.evaluate('origin'));
  });

  test('5: each approval checks the PIN, which is kept nowhere, and a wrong one is not told to the page', async () => {
    const heard = await overhear(tab);
    const first = await tab.start(sign);
    await (await browser.nextWindow()).approve(PIN);
    await first.value();

    const second = await tab.start(sign);
    const consent = await browser.nextWindow();
    await consent.typePin(WRONG_PIN);
    await consent.press('Sign');
    await consent.alert();
    expect(card.triesLeft).toBe(2);
    card.triesLeft = 3;
    const processes = hostProcesses(browser.env.CARDSIGN_HOME);
    expect(processes.length).toBeGreaterThan(1);
    expect(JSON.stringify(processes)).not.toContain(PIN);
    await consent.cancel();
    expect(await second.error()).toMatchObject({name: 'NotAllowedError', reason: 'declined'});

    const batch = await tab.start(() =>
      crypto.signBatch([{data: 'One'}, {data: 'Two'}], {algorithm: 'ES256', format: 'jws', mediaType: 'text/plain'}),
    );
    await (await browser.nextWindow()).approve(PIN);
    expect(await batch.value()).toHaveLength(2);

    const options = await browser.openExtensionPage('options/index.html');
    await options.click('Change PIN');
    const entries = {'Current PIN': PIN, 'New PIN': NEW_PIN, 'Repeat new PIN': NEW_PIN};
    for (const [name, pin] of Object.entries(entries)) await options.fill(name, pin);
    await options.pressKey('Enter');
    await options.waitForText('Your PIN has been changed');
    expect(card.pin).toBe(NEW_PIN);
    card.pin = PIN;

    const enrolment = await tab.start(() =>
      crypto.requestCertificate({subject: 'CN=Ada', algorithm: 'ES256', keyUsage: ['digitalSignature']}),
    );
    const places = await browser.nextWindow();
    await places.choose(/This computer/);
    await places.fill(/^Repeat PIN$/, TOKEN_PIN);
    await allow(places, TOKEN_PIN);
    await enrolment.value();

    // Each search first finds something that must be there.
    await options.evaluate(() => console.error('A line for the log'));
    await expect.poll(() => filesWith(browser, 'A line for the log')).toContain('browser.log');
    expect(filesWith(browser, 'Host started|scrypt')).toMatch(/^(?=[^]*host\.log)[^]*software-token\.json/);
    const [messages, stored] = [await heard(), await extensionStorage(options)];
    expect(messages).toContain('CERTIFICATE REQUEST');
    expect(stored).toContain('CN=Ada');

    const pins = [PIN, WRONG_PIN, NEW_PIN, TOKEN_PIN].map(spellingsOf).join('|');
    expect(messages + stored).not.toMatch(new RegExp(pins));
    expect(filesWith(browser, pins)).toBe('');
  });

  test('6: without the person, a page learns nothing of cards', async () => {
    const probe = async (issuers: string[]) => ({
      status: await tab.evaluate(() => crypto.getSigningStatus()),
      supports: await tab.evaluate(() => ['ES256', 'RS256'].map((algorithm) => crypto.supports(algorithm))),
      outcome: await tab.outcomeOf(sign, {issuers, timeout: 1000}),
    });
    const withMatchingCard = await probe([]);
    expect(withMatchingCard.outcome.error).toMatchObject({name: 'TimeoutError'});
    expect(await probe(['CN=Another CA'])).toEqual(withMatchingCard);
    await rig.remove();
    expect(await probe([])).toEqual(withMatchingCard);
    await rig.insert(card);
  });

  test('7: a page cannot name a module', async () => {
    const reply = await tab.evaluate(sendRaw, rawCall({module: '/nowhere/module.so'}));
    expect(reply).toMatchObject({error: {reason: 'invalid-argument', message: expect.stringContaining('module')}});
  });

  test('8: the host has no network socket, and the window may make no request', async () => {
    await tab.start(sign);
    const consent = await browser.nextWindow();
    await consent.keys();
    const processes = hostProcesses(browser.env.CARDSIGN_HOME);
    expect(processes.length).toBeGreaterThan(1);
    expect(processes.flatMap(({pid}) => networkSocketsOf(pid))).toEqual([]);

    const fetched = await consent.outcomeOf((url) => fetch(url, {mode: 'no-cors'}), `${site.origin}/from-window`);
    expect(fetched.error).toMatchObject({name: 'TypeError'});
    expect(site.requests.map(({url}) => url.pathname)).not.toContain('/from-window');
  });

  testOnce(kind)('9: a signature that does not fit the certificate never leaves, nor does any name', async () => {
    const {privateKey} = await issue({key: 'p256'});
    const mismatched = await pivCredentials('p256', {commonName: 'Test Mismatch'});
    await rig.insert(new PivCard({...mismatched, '9c': {...mismatched['9c'], privateKey}}, {pin: PIN}));
    const call = await tab.start(sign);
    const consent = await browser.nextWindow();
    await consent.waitForText('Test Mismatch');
    await consent.typePin(PIN);
    await consent.press('Sign');
    await consent.alert();
    await consent.cancel();
    const error = await call.error();
    expect(error).toMatchObject({name: 'OperationError', reason: 'signature-invalid'});
    expect(error.message).not.toMatch(/opensc|virtual|pcd|mismatch/i);
  });
});
