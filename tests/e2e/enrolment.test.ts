import {delimiter} from 'node:path';
import {afterAll, afterEach, beforeAll} from 'vitest';
import {describeInBrowsers, launchBrowser, type Browser} from '../support/browser/index.ts';
import {startCardRig} from '../support/card/rig.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';
import {circleScenarios} from './enrolment/circle.ts';
import {completingScenarios} from './enrolment/completing.ts';
import {renewalScenarios} from './enrolment/renewal.ts';
import {sampleScenarios} from './enrolment/samples.ts';
import type {Scene} from './enrolment/scene.ts';

const [token, rig, site] = await Promise.all([createSoftHsm([]), startCardRig(), startSite()]);
afterAll(() => Promise.all([token.remove(), rig.stop(), site.close()]));

describeInBrowsers('enrolment', (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    const CARDSIGN_MODULES = [token, rig].map(({env}) => env.CARDSIGN_MODULES).join(delimiter);
    browser = await launchBrowser(kind, {env: {...token.env, ...rig.env, CARDSIGN_MODULES}});
  });
  afterEach(() => browser.closeTabs());
  afterAll(() => browser?.close());

  const scene = (): Scene => ({browser, site, token, rig});
  circleScenarios(kind, scene);
  renewalScenarios(kind, scene);
  completingScenarios(kind, scene);
  sampleScenarios(kind, scene);
});
