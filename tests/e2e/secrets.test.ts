import {createDecipheriv, createHmac, randomBytes} from 'node:crypto';
import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {describeInBrowsers, expectAccessible, launchBrowser, testOnce} from '../support/browser/index.ts';
import {runCardsign} from '../support/build.ts';
import {sample} from '../support/manual.ts';
import {cmac, deriveForSite} from '../support/provisioning.ts';
import {startInPage} from '../support/run-sample.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const secret = randomBytes(32);
const [token, site] = await Promise.all([
  createSoftHsm([{label: 'urn:com:corp:mail', secret: {value: secret, type: 'AES', isPrivate: true}}]),
  startSite(),
]);
afterAll(() => Promise.all([token.remove(), site.close()]));

function answerChallenge(tab) {
  const given = `const challenge = new TextEncoder().encode('challenge');`;
  return startInPage(tab, sample('docs/provisioning.md#in-the-page'), {
    given,
    outcome: '{uid, mac: [...new Uint8Array(mac)]}',
  });
}

function expectedAnswer(origin) {
  const {key, uid} = deriveForSite({secret, name: 'AuthKey', origin, algorithm: 'HMAC-SHA-256'});
  return {uid, mac: [...createHmac('sha256', key).update('challenge').digest()]};
}

async function allow(window, pin) {
  await window.typePin(pin);
  await window.press(/^Allow$/);
}

describeInBrowsers('a pre-provisioned secret', (kind) => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: token.env});
    const input = `${secret.toString('hex')}\nsoft pin\n`;
    const provisioned = await runCardsign(['provision', 'AuthKey', '--algorithm', 'HMAC'], {env: browser.env, input});
    expect(provisioned.stderr).toBe('');
  });
  afterEach(() => browser.closeTabs());
  afterAll(() => browser?.close());

  test('of the software token gives each origin the key that its server computes', async () => {
    const [origin, other] = [site.freshOrigin(), site.freshOrigin()];
    const tab = await browser.openTab(origin);
    const call = await answerChallenge(tab);
    const window = await browser.nextWindow();
    await window.waitForText('Stored on this computer');
    await allow(window, 'wrong pin');
    expect(await window.alert()).toMatch(/PIN/);
    await allow(window, 'soft pin');
    expect(await call.value()).toEqual(expectedAnswer(origin));

    const otherTab = await browser.openTab(other);
    expect(await otherTab.evaluate(() => crypto.keys.list())).toEqual([]);
    const otherCall = await answerChallenge(otherTab);
    await allow(await browser.nextWindow(), 'soft pin');
    expect(await otherCall.value()).toEqual(expectedAnswer(other));

    const refusals = await tab.evaluate(async () => {
      const [key] = await crypto.queryKey({id: 'Auth*', algorithm: 'HS256'}, {prompt: false});
      const refusal = (promise) => promise.catch(({name}) => name);
      return {
        exporting: await refusal(crypto.subtle.exportKey('raw', key)),
        writingUid: await refusal(key.attributes.setItem('uid', 'mine')),
        afterRemoval: await refusal(
          crypto.keys.removeKey(key).then(() => crypto.subtle.sign('HMAC', key, new Uint8Array(1))),
        ),
      };
    });
    expect(refusals).toEqual({
      exporting: 'InvalidAccessError',
      writingUid: 'NoModificationAllowedError',
      afterRemoval: 'InvalidAccessError',
    });
  });

  testOnce(kind)('that a PKCS#11 token hides is found by a wildcard, and ends with the visit', async () => {
    const origin = site.freshOrigin();
    const tab = await browser.openTab(origin);
    const call = await tab.start(async () => {
      const [key] = await crypto.queryKey({id: 'urn:com:corp:*', mode: 'CBC'});
      const sealed = await crypto.subtle.encrypt({name: 'AES-CBC', iv: new Uint8Array(16)}, key, Uint8Array.of(1, 2));
      return {id: key.id, uid: await key.attributes.getItem('uid'), sealed: [...new Uint8Array(sealed)]};
    });
    const window = await browser.nextWindow();
    expect(await window.waitForText('urn:com:corp:*')).toContain('every key whose name starts');
    await expectAccessible(window);
    await allow(window, token.pin);

    const {id, uid, sealed} = await call.value();
    const server = deriveForSite({secret, name: 'urn:com:corp:mail', origin, algorithm: 'AES-CBC', prf: cmac});
    const decipher = createDecipheriv('aes-256-cbc', server.key, Buffer.alloc(16));
    expect([...decipher.update(Buffer.from(sealed)), ...decipher.final()]).toEqual([1, 2]);
    expect({id, uid}).toEqual({id: 'urn:com:corp:mail', uid: server.uid});

    await tab.close();
    expect(await (await browser.openTab(origin)).evaluate(() => crypto.keys.list())).toEqual([]);
  });
});
