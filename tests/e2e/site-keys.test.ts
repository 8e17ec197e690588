import {afterAll, afterEach, beforeAll, describe} from 'vitest';
import {createProfile, describeInBrowsers, launchBrowser} from '../support/browser/index.ts';
import {issue} from '../support/pki.ts';
import {startSecureSite} from '../support/secure-site.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';
import {algorithms} from './site-keys/algorithms.ts';
import {lifetimes} from './site-keys/lifetimes.ts';
import type {Scene} from './site-keys/scene.ts';
import {store} from './site-keys/store.ts';
import {uses} from './site-keys/uses.ts';

const [token, site] = await Promise.all([createSoftHsm([await issue({key: 'p256'})]), startSite()]);
afterAll(() => Promise.all([token.remove(), site.close()]));

describeInBrowsers('site keys', (kind) => {
  const scene = {site} as Scene;
  beforeAll(async () => {
    const profile = await createProfile();
    scene.secureSite = await startSecureSite(profile);
    scene.browser = await launchBrowser(kind, {env: token.env, profile, allowPrivate: true});
    return async () => {
      await scene.browser.close();
      scene.secureSite.close();
      await profile.remove();
    };
  });
  afterEach(() => scene.browser.closeTabs());

  describe('algorithms', () => algorithms(scene));
  describe('uses', () => uses(scene));
  describe('store', () => store(scene));
  describe('lifetimes', () => lifetimes(scene));
});
