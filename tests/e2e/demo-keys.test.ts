import {X509Certificate} from 'node:crypto';
import {join} from 'node:path';
import {afterAll, expect, onTestFinished, test, vi} from 'vitest';
import {serveSite} from '../../demo/server/serve.ts';
import {axeViolations, describeInBrowsers, launchBrowser} from '../support/browser/index.ts';
import {DIST} from '../support/build.ts';
import {issue} from '../support/pki.ts';
import {createSoftHsm} from '../support/softhsm.ts';

vi.mock('../../demo/built-path.ts', () => ({builtPath: (name) => join(DIST, name)}));

const credential = await issue();
const [token, site] = await Promise.all([
  createSoftHsm([credential]),
  serveSite(new X509Certificate(credential.chain[0])),
]);
afterAll(() => Promise.all([token.remove(), site.close()]));

describeInBrowsers('the demo’s page for keys', (kind) => {
  test('signs a JWT with a site key, and with a card key from the chooser', async () => {
    const browser = await launchBrowser(kind, {env: token.env});
    onTestFinished(() => browser.close());
    const tab = await browser.openTab(`${site.origin}/keys`);
    await tab.click('Create a key');
    await tab.waitForText('Key created');
    await tab.goto(`${site.origin}/keys`);
    await tab.click(/^Sign a JWT$/);
    expect(await tab.waitForText(/“signatures”\s+1/)).toContain('Verified in this page');

    await tab.click('Choose a key…');
    await (await browser.nextWindow()).press(/^Allow$/);
    await tab.click('Sign a JWT with the card…');
    await (await browser.nextWindow()).approve(token.pin);
    await tab.waitForText('Verified by the server');
    expect(await axeViolations(tab)).toEqual([]);

    await tab.click('Delete the key');
    expect(await tab.waitForText('Create a key')).not.toContain('demo-device');
  });
});
