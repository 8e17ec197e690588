/** The samples of docs/enrolment.md. */
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {expect, onTestFinished} from 'vitest';
import {testOnce, waitFor, type BrowserKind} from '../../support/browser/index.ts';
import {certifyTemplate, cmmfResponse, makeChallenge, readCrmf} from '../../support/ca.ts';
import {sample} from '../../support/manual.ts';
import {intermediate, toPem} from '../../support/pki.ts';
import {declare, folderWith, runInShell, startInPage} from '../../support/run-sample.ts';
import {allow, type Scene} from './scene.ts';

export function sampleScenarios(kind: BrowserKind, scene: () => Scene): void {
  async function allowNewKeys() {
    const window = await scene().browser.nextWindow();
    await window.choose(/Test Token/);
    await allow(window, scene().token.pin);
  }

  async function switchOldApi(isOn: boolean) {
    const options = await scene().browser.openExtensionPage('options/index.html');
    await options.click(/made for older browsers/);
    await waitFor('the switch', async () => (await options.control(/made for older browsers/)).checked === isOn);
    await options.close();
  }

  testOnce(kind)("the manual's page enrols with the manual's CA, also with the old API off", async () => {
    const {browser, site, token} = scene();
    await switchOldApi(false);
    onTestFinished(() => switchOldApi(true));
    const tab = await browser.openTab(site.freshOrigin());
    const given = `const fetch = (url, {body}) => new Promise((answer) => Object.assign(window, {body, answer}));`;
    const call = await startInPage(tab, sample('docs/enrolment.md'), {given, outcome: 'error'});
    await allowNewKeys();
    const folder = folderWith({
      'request.pem': await waitFor('the request', () => tab.evaluate<[], string>('window.body')),
      'ca.pem': toPem(intermediate.certificate),
      'ca.key': intermediate.privateKey.export({type: 'pkcs8', format: 'pem'}),
    });
    runInShell(sample('docs/enrolment.md', 'sh'), folder);
    const issued = readFileSync(join(folder, 'issued.pem'), 'utf8');
    await tab.evaluate((pem) => window.answer(new Response(pem)), issued);
    await allow(await browser.nextWindow(), token.pin);
    expect(await call.value()).toBe('');
    const withNoKeyWaiting = await tab.evaluate((pem) => crypto.importUserCertificatesAsync(null, pem, false), issued);
    expect(withNoKeyWaiting).toBe('error:internalError');
  });

  testOnce(kind)("the manual's old calls request, prove and import", async () => {
    const {browser, site, token} = scene();
    const tab = await browser.openTab(site.freshOrigin());
    async function complete(heading: string, values: Record<string, unknown>, outcome: string) {
      const call = await startInPage(tab, sample(`docs/enrolment.md#${heading}`), {given: declare(values), outcome});
      await allow(await browser.nextWindow(), token.pin);
      return call.value();
    }

    // As a classic script, since `doneCode` names a global function.
    const generated = tab.evaluate(`var dn = 'CN=Sam Sample', regToken = null, authenticator = null, escrowCert = null;
      var form = {request: {}, submit() { window.sent = form.request.value; }};
      ${sample('docs/enrolment.md#generatecrmfrequest')}`);
    await allowNewKeys();
    await generated;
    const request = await waitFor('doneCode', () => tab.evaluate<[], string>('window.sent'));

    const {challenge, response: answer} = makeChallenge(readCrmf(request)[0].publicKey);
    expect(await complete('popchallengeresponse', {challenge}, 'response')).toBe(answer);
    const response = cmmfResponse(readCrmf(request).map(certifyTemplate), readCrmf(request));
    expect(await complete('importusercertificates', {nickname: null, response, forceBackup: false}, 'result')).toBe('');
  });
}
