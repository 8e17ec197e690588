// Signatures as the product and as OpenSSL write them.
import {execFileSync} from 'node:child_process';
import {constants, sign} from 'node:crypto';
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {afterAll} from 'vitest';
import {prepareJws, type JwsContent} from '../../../../core/jws/prepare.ts';
import {VerificationError} from '../../../../sdk/verify/index.ts';
import {issue, root, toPem, type Credential} from '../../../support/pki.ts';

export const origin = 'https://example.test';
export const trust = {trustAnchors: [root.certificate], revocation: 'none' as const};
export const holder = await issue({key: 'p256', commonName: 'Zoë Doe', email: 'zoe@example.test'});
export const DATA = new TextEncoder().encode('Pay 10 €\r\n');

const folder = mkdtempSync(join(tmpdir(), 'cardsign-verify-'));
afterAll(() => rmSync(folder, {recursive: true}));
let files = 0;

export function save(content: string | Uint8Array): string {
  const path = join(folder, String(files++));
  writeFileSync(path, content);
  return path;
}

export function signAs(jwa: string, message: Uint8Array, {privateKey: key}: Credential): Uint8Array<ArrayBuffer> {
  const pss = {padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST};
  const options = {key, dsaEncoding: 'ieee-p1363' as const, ...(jwa.startsWith('PS') && pss)};
  return new Uint8Array(sign(jwa.startsWith('Ed') ? null : `sha${jwa.slice(2)}`, message, options));
}

export async function makeJws(content: Partial<JwsContent> = {}, signer = holder, jwa = 'ES256'): Promise<string> {
  const {signingInput, finish} = await prepareJws({
    algorithm: {jwa},
    keyId: 'key',
    chain: [signer.certificate, ...signer.chain],
    mediaType: 'text/plain',
    origin,
    issuedAt: Date.now(),
    payload: DATA,
    detached: false,
    serialization: 'compact',
    ...content,
  });
  return finish(signAs(jwa, signingInput, signer));
}

export function signerFlags({certificate, privateKey}: Credential): string[] {
  return ['-signer', save(toPem(certificate)), '-inkey', save(privateKey.export({type: 'pkcs8', format: 'pem'}))];
}

export function opensslSign(flags: string[] = [], signer = holder, input: Uint8Array = DATA): Buffer {
  const chain = ['-certfile', save(signer.chain.map(toPem).join(''))];
  const args = ['cms', '-sign', '-binary', '-outform', 'DER', ...signerFlags(signer), ...chain, ...flags];
  return execFileSync('openssl', args, {input, maxBuffer: Infinity});
}

/** The code of the refusal, or `valid`. Any other error fails the test. */
export function codeOf(verifying: Promise<unknown>): Promise<string> {
  return verifying.then(
    () => 'valid',
    (error) => (error instanceof VerificationError ? error.code : Promise.reject(error)),
  );
}
