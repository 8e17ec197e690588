/** The manual's samples that sign, each checked by the manual's own sample for the other side where it has one. */
import {AsnConvert} from '@peculiar/asn1-schema';
import {Certificate} from '@peculiar/asn1-x509';
import {compactVerify} from 'jose';
import {expect} from 'vitest';
import {testOnce, waitFor, type Browser, type BrowserKind} from '../../support/browser/index.ts';
import {sample, samples} from '../../support/manual.ts';
import {verifyCades} from '../../support/openssl-cms.ts';
import {makePdf, pdfsig, signatureField} from '../../support/pdf.ts';
import {intermediate, root, toPem, type Credential} from '../../support/pki.ts';
import {makeCrl} from '../../support/revocation/crl-maker.ts';
import {declare, folderWith, runInNode, runInShell, startInPage} from '../../support/run-sample.ts';
import {verifySignedText} from '../../support/sign-text.ts';
import type {Site} from '../../support/site.ts';
import type {SoftHsm} from '../../support/softhsm.ts';

export interface Scene {
  browser: Browser;
  /** It serves the SDK as `/cardsign.js`. */
  site: Site;
  token: SoftHsm;
  /** The token's only key. */
  credential: Credential;
}

const NONCE = 'n'.repeat(44);
const ANCHOR = toPem(root.certificate);
const PDF = makePdf({fields: [signatureField('Approver')]});
const FILES = `const pdf = new File([Uint8Array.of(${PDF.join()})], 'order.pdf', {type: 'application/pdf'});
  const csv = new File(['a,b'], 'order.csv', {type: 'text/csv'});
  const encode = async (blob) => new Uint8Array(await blob.arrayBuffer()).toBase64();`;
const crlOf = ({certificate, privateKey}: Credential) =>
  makeCrl({name: AsnConvert.parse(certificate, Certificate).tbsCertificate.subject, key: privateKey});
const decode = (base64: string) => Buffer.from(base64, 'base64');

export function signingSamples(kind: BrowserKind, scene: () => Scene): void {
  const test = testOnce(kind);
  const payloadOf = async (jws) =>
    Buffer.from((await compactVerify(jws, scene().credential.publicKey)).payload).toString();

  /** Runs a sample under the test's CA, and approves its windows. */
  async function sign(source: string, given: string, outcome: string, windows = 1) {
    const {browser, site, token} = scene();
    const tab = await browser.openTab(site.freshOrigin());
    const ours = source.replace('CN=Example CA,O=Example,C=US', 'CN=Test Issuing CA,O=Cardsign Tests');
    const call = await startInPage(tab, ours, {given, outcome});
    for (let count = 0; count < windows; count++) await (await browser.nextWindow()).approve(token.pin);
    return call.value();
  }

  test('the samples of signData give a JWS', async () => {
    const results = [
      await sign(sample('README.md'), '', 'jws'),
      ...(await sign(sample('docs/api.md#signdata'), declare({nonceFromServer: NONCE}), '[jws, same]', 2)),
    ];
    for (const jws of results) expect(await payloadOf(jws)).toBe('I approve order 7.');
  });

  test('the samples of signDocument give files that the sample commands accept', async () => {
    const page = `${FILES} const [input, link] = [{files: [pdf]}, {}];`;
    const signed = await sign(sample('docs/documents.md'), page, 'await encode(await (await fetch(link.href)).blob())');
    const cms = sample('docs/documents.md#the-cms-signature');
    const [p7s, p7m] = await sign(cms, `${FILES} const file = csv;`, '[await encode(p7s), await encode(p7m)]', 2);
    expect(pdfsig(decode(signed))).toContainEqual(expect.objectContaining({valid: true, coversAll: true}));

    const folder = folderWith({
      'root.pem': ANCHOR,
      'order.csv': 'a,b',
      'order.csv.p7s': decode(p7s),
      'order.csv.p7m': decode(p7m),
      'order-signed.pdf': decode(signed),
      'ca.crl': crlOf(intermediate),
      'root.crl': crlOf(root),
    });
    runInShell(sample('docs/documents.md#the-cms-signature', 'sh'), folder);
    expect(runInShell(sample('docs/verify.md#cardsign-verify', 'sh'), folder)).toMatch(/"verdict": ?"valid"/);
  });

  test('the samples of signBatch give each format, and keep what is left', async () => {
    const [batch, recovery] = samples('docs/batch.md');
    const given = `${FILES} const [contractFile, ledgerFile, receipt] = [pdf, csv, {paid: 7}];`;
    const [pdf, cms, jws] = await sign(
      batch,
      given,
      '[await encode(results[0]), await encode(results[1]), results[2]]',
    );
    expect(pdfsig(decode(pdf))).toMatchObject([{field: 'Approver', valid: true}]);
    expect(verifyCades(decode(cms), Buffer.from('a,b')).toString()).toBe('a,b');
    expect(await payloadOf(jws)).toBe('{"paid":7}');

    const items = [{data: 'not a PDF', format: 'pades'}];
    const failing = `${declare({items, options: {algorithm: 'RS256'}})} let remaining, sent; const upload = (all) => (sent = all);`;
    expect(await sign(recovery, failing, '{sent, remaining}', 0)).toEqual({sent: [], remaining: items});
  });

  test('the samples of card login agree', async () => {
    const {site} = scene();
    site.add('/login/nonce', JSON.stringify({nonce: NONCE}));
    const origin = await sign(sample('docs/login.md#in-the-page'), '', 'location.origin');
    const body = site.requests.find(({url}) => url.href === `${origin}/login`).body.toString();
    const trust = {trustAnchors: [ANCHOR], intermediates: [toPem(intermediate.certificate)]};
    // The page was sent NONCE, so the session gives that back.
    const given = `${declare({body, origin, ...trust})} const session = {get nonce() { return '${NONCE}'; }, set nonce(_) {}};`;
    expect(runInNode(sample('docs/login.md#on-the-server'), {given, outcome: 'signer.name'})).toBe('Test Cardholder');
  });

  test('the sample of signFormData posts a signed form', async () => {
    const {site} = scene();
    const given = `const {signFormData} = await import(location.origin + '/cardsign.js'); ${declare({nonce: NONCE})}
      document.body.innerHTML = '<form method="post"><input name="amount" value="250"></form>';
      const [form] = document.forms;`;
    const origin = await sign(
      sample('docs/forms.md#posting-with-fetch'),
      given,
      '(form.requestSubmit(), location.origin)',
    );
    const {body} = await waitFor('the post', () => site.requests.find(({url}) => url.href === `${origin}/orders`));
    expect(JSON.parse(await payloadOf(/eyJ\S+/.exec(body.toString())[0]))).toEqual({amount: '250'});
  });

  test('the samples of signText give what the sample commands accept', async () => {
    const given = `const form = {signature: {}};`;
    const result = await sign(sample('docs/migration.md#signtext'), given, 'form.signature.value');
    const folder = folderWith({'root.pem': ANCHOR, 'result.txt': result, 'text.txt': 'Pay 100 € to account 1042.'});
    const database =
      'mkdir nssdb; certutil -N -d sql:nssdb --empty-password; certutil -A -d sql:nssdb -n root -t C,C,C -i root.pem';
    expect(runInShell(`${database}\n${sample('docs/migration.md#verifying', 'sh')}`, folder)).toContain('Pay 100 €');

    const twins = await sign(sample('docs/blocking.md'), declare({text: 'Hello'}), '[signature, same]', 2);
    for (const each of twins) verifySignedText(each, Buffer.from('Hello'));
  });
}
