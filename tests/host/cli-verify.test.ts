import {execFileSync} from 'node:child_process';
import {readFileSync} from 'node:fs';
import {expect, test} from 'vitest';
import {runCardsign} from '../support/build.ts';
import {makePdf, qpdf} from '../support/pdf.ts';
import {intermediate, issue, root, toPem} from '../support/pki.ts';
import {sign} from '../unit/core/pdf/sign.ts';
import {DATA, holder, makeJws, opensslSign, save} from '../unit/verify/formats/signing.ts';

const anchor = save(toPem(root.certificate));
const verify = (file: string | Uint8Array, ...flags: string[]) =>
  runCardsign(['verify', save(file), '--trust', anchor, ...flags]);
const pdf = await sign(makePdf());

test("an old JWS is reported in words, and a certificate's text stays text", async () => {
  const signer = await issue({key: 'p256', commonName: 'Eve\n\u001b[2J\u202e'});
  const {status, stdout} = await verify(await makeJws({issuedAt: Date.now() - 86_400_000}, signer));
  expect(stdout).toMatch(/^VALID: JWS with one signature\.\n/);
  expect(stdout).toContain('Eve\\u000a\\u001b[2J\\u202e\n');
  expect(stdout).toMatch(/Revocation +not checked\n.*\n +For the site +https:\/\/example\.test\n/);
  expect(status).toBe(0);
});

test('a PDF inside a CMS signature is written out', async () => {
  const out = `${anchor}.pdf`;
  const {status, stdout} = await verify(opensslSign(['-nodetach'], holder, pdf), '--json', '--out', out);
  expect(JSON.parse(stdout)).toMatchObject({
    verdict: 'valid',
    format: 'cms',
    signatures: [{signer: {name: 'Zoë Doe'}}],
  });
  expect([status, readFileSync(out).equals(pdf)]).toEqual([0, true]);
});

test('a changed PDF still tells who signed what', async () => {
  const {status, stdout} = await verify(Buffer.concat([pdf, DATA]));
  expect(stdout).toMatch(/^NOT VALID: .*\(pdf-changed\)\n/);
  expect(stdout).toMatch(new RegExp(`Signer +Test Cardholder\n[^]*Covers +the first ${pdf.length} bytes`));
  expect(status).toBe(1);
});

test.each([
  ['another origin', await makeJws(), ['--origin', 'https://other.test'], 1, 'wrong-origin'],
  ['a detached signature alone', opensslSign(['-outform', 'PEM']), [], 2, 'payload-missing'],
  ['a status that nobody gives', pdf, ['--revocation', 'online'], 2, 'revocation-unknown'],
  ['an option that would not be checked', pdf, ['--nonce', 'x'], 2, 'invalid-options'],
  ['another kind of file', 'Hello', [], 2, 'invalid-options'],
])('%s', async (_, file, flags, expected, code) => {
  const {status, stdout} = await verify(file, '--json', ...flags);
  expect([status, JSON.parse(stdout).error.code]).toEqual([expected, code]);
});

test('revocation is passed over only when told to, where the certificate says how to check it', async () => {
  const pem = (key = holder.privateKey) => save(key.export({type: 'pkcs8', format: 'pem'}));
  const certificate = execFileSync('openssl', [
    ...['req', '-x509', '-key', pem(), '-subj', '/CN=Listed', '-outform', 'DER'],
    ...['-CA', anchor, '-CAkey', pem(root.privateKey), '-addext', 'crlDistributionPoints=URI:http://ca.invalid/crl'],
  ]);
  const jws = await makeJws({}, {...holder, certificate: new Uint8Array(certificate), chain: []});
  expect(await verify(jws)).toMatchObject({status: 2, stdout: expect.stringContaining('--revocation online')});
  expect((await verify(jws, '--revocation', 'none')).status).toBe(0);
});

test("OpenSSL's CRLs are believed before and after one lists the signer", async () => {
  const [ofRoot, ofIssuer] = [root, intermediate].map(({certificate, privateKey}) => {
    const config = save(`[ca]\ndefault_ca=it\n[it]\ndatabase=${save('')}\ndefault_md=sha256\ndefault_crl_days=1\n`);
    const key = save(privateKey.export({type: 'pkcs8', format: 'pem'}));
    const ca = ['ca', '-config', config, '-cert', save(toPem(certificate)), '-keyfile', key];
    return (...flags) => save(execFileSync('openssl', [...ca, ...flags], {stdio: 'pipe'}));
  });
  const check = async () => verify(await makeJws(), '--crl', ofRoot('-gencrl'), ofIssuer('-gencrl'));
  expect(await check()).toMatchObject({status: 0});
  ofIssuer('-revoke', save(toPem(holder.certificate)));
  expect(await check()).toMatchObject({status: 1, stdout: expect.stringContaining('revoked')});
});

test("a PDF's password is read from the input", async () => {
  const locked = qpdf(makePdf(), '--encrypt', 'user', 'owner', '256', '--');
  const args = ['verify', save(await sign(locked, {}, {password: 'user'})), '--trust', anchor, '--password'];
  expect((await runCardsign(args, {input: 'user\n'})).status).toBe(0);
  expect(await runCardsign(args, {input: 'other\n'})).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('pdf-encrypted'),
  });
});

test('a slip in the arguments is no verdict on the file', async () => {
  expect(await runCardsign(['verify', anchor])).toMatchObject({status: 2, stderr: expect.stringContaining('--trust')});
});
