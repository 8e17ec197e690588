import {execFileSync} from 'node:child_process';
import {cpSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {compactVerify} from 'jose';
import {expect, onTestFinished, test} from 'vitest';
import {createProfile, describeInBrowsers, launchBrowser} from '../support/browser/index.ts';
import {KINDS} from '../support/browser/kinds.ts';
import {DIST, runCardsign} from '../support/build.ts';
import {issue, toPkcs12} from '../support/pki.ts';
import {startSite} from '../support/site.ts';

describeInBrowsers('a host in an awkward folder', (kind) => {
  test('signs for a browser that has no working node on its PATH', async () => {
    const [credential, profile, site] = await Promise.all([issue({key: 'p256'}), createProfile(), startSite()]);
    onTestFinished(profile.remove);
    onTestFinished(() => site.close());
    const folder = join(profile.env.HOME, `Zoë's "100%" $HOME 署名`);
    cpSync(join(DIST, 'cli'), folder, {recursive: true});
    writeFileSync(join(folder, 'id.p12'), toPkcs12(credential, 'secret'));
    await runCardsign(['import', join(folder, 'id.p12')], {env: profile.env, input: 'secret\n123456\n'});
    const install = ['install', ...KINDS[kind].installArguments(profile.userDataDir)];
    execFileSync(process.execPath, [join(folder, 'cardsign.js'), ...install], {env: profile.env});

    // A browser's start script needs the system's programs, so a node among them is hidden behind one that fails.
    writeFileSync(join(folder, 'node'), '#!/bin/sh\nexit 127\n', {mode: 0o755});
    const browser = await launchBrowser(kind, {profile, installHost: false, env: {PATH: `${folder}:/usr/bin:/bin`}});
    onTestFinished(() => browser.close());
    const tab = await browser.openTab(site.origin);
    const call = await tab.start(() => crypto.signData('Hello', 'text/plain', null, 'ES256'));
    await (await browser.nextWindow()).approve('123456');
    await expect(compactVerify(await call.value(), credential.publicKey)).resolves.toBeDefined();
  });
});
