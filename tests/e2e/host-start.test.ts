import {existsSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {compactVerify} from 'jose';
import {afterAll, expect, onTestFinished, test} from 'vitest';
import {createProfile, describeInBrowsers, launchBrowser} from '../support/browser/index.ts';
import {injectedBytes} from '../support/injected.ts';
import {issue} from '../support/pki.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const credential = await issue({key: 'p256'});
const token = await createSoftHsm([credential]);
const site = await startSite();
afterAll(async () => {
  token.remove();
  await site.close();
});

const sign = () => crypto.signData('Hello', 'text/plain', null, 'ES256');

describeInBrowsers('starting the host', (kind) => {
  test('the scripts that every page gets are under 30 KB together', () => {
    expect(injectedBytes(kind)).toBeLessThan(30_000);
  });

  test('no host runs until a page calls for it', async () => {
    const profile = await createProfile();
    onTestFinished(profile.remove);
    // Node runs this before the program, so each start of a host leaves a mark.
    const mark = join(profile.env.HOME, 'started');
    const preload = join(profile.env.HOME, 'mark.cjs');
    writeFileSync(
      preload,
      `if (!process.argv.includes('install')) require('fs').writeFileSync(${JSON.stringify(mark)}, '');`,
    );
    const browser = await launchBrowser(kind, {profile, env: {NODE_OPTIONS: `--require ${JSON.stringify(preload)}`}});
    onTestFinished(() => browser.close());

    const tab = await browser.openTab(site.origin);
    expect(await tab.evaluate(() => crypto.supports('ES256'))).toBe(true);
    // A refusal by the background shows that it has been running.
    const {error} = await tab.outcomeOf(() => crypto.signData('Hello', 'text/plain', null, 'XS256'));
    expect(error?.reason).toBe('unsupported-algorithm');
    expect(existsSync(mark)).toBe(false);

    expect(await tab.evaluate(() => crypto.getSigningStatus())).toMatchObject({host: 'ready'});
    expect(existsSync(mark)).toBe(true);
  });

  test('with no host the window says how to install it, and continues once that is done', async () => {
    const browser = await launchBrowser(kind, {env: token.env, installHost: false});
    onTestFinished(() => browser.close());
    const tab = await browser.openTab(site.origin);
    expect(await tab.evaluate(() => crypto.getSigningStatus())).toMatchObject({host: 'missing'});

    const abandoned = await tab.start(sign);
    const first = await browser.nextWindow();
    await first.waitForText('cardsign install');
    await first.cancel();
    expect(await abandoned.error()).toMatchObject({
      name: 'OperationError',
      reason: 'host-missing',
      status: 'Error_SigningFailed',
    });

    const call = await tab.start(sign);
    const second = await browser.nextWindow();
    await second.waitForText('cardsign install');
    await browser.installHost();
    await second.approve(token.pin);
    await expect(compactVerify(await call.value(), credential.publicKey)).resolves.toBeDefined();
  });
});
