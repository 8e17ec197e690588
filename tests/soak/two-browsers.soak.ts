import {expect, onTestFinished, test} from 'vitest';
import {createProfile, launchBrowser, waitFor, type BrowserKind} from '../support/browser/index.ts';
import {startSite} from '../support/site.ts';
import {importing, newKey} from './operations.ts';
import {complete} from './request.ts';
import type {Stored} from './scene.ts';
import {expectKeptOnTokens} from './stored.ts';

const KEYS_EACH = 6;

test('two browsers that write to one software token at once lose nothing', async () => {
  const [site, shared] = await Promise.all([startSite(), createProfile()]);
  onTestFinished(async () => void (await Promise.all([site.close(), shared.remove()])));
  const env = {CARDSIGN_HOME: shared.env.CARDSIGN_HOME};
  const kept = {grants: [], publicKeys: [], certificates: []};

  async function open(kind: BrowserKind) {
    const browser = await launchBrowser(kind, {env});
    onTestFinished(() => browser.close());
    const stored: Stored = {...kept, requests: {softhsm: [], software: []}};
    return {browser, stored, tab: await browser.openTab(site.origin)};
  }
  const sides = await Promise.all([open('chromium'), open('firefox')]);

  // The first two keys also race to create the token.
  for (const operationOf of [newKey, importing]) {
    for (let number = 0; number < KEYS_EACH; number++) {
      const armed = new Set<object>();
      await Promise.all(
        sides.map((side) =>
          complete(side, operationOf(side, {number, token: 'software'}), {
            async reach(step) {
              if (step === 'armed') await waitFor('the other window', () => armed.add(side).size === sides.length);
            },
          }),
        ),
      );
    }
  }
  expect([new Set(kept.publicKeys).size, kept.certificates.length]).toEqual([2 * KEYS_EACH, 2 * KEYS_EACH]);
  await expectKeptOnTokens(env, sides[0].stored);
});
