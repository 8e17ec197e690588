/** What OpenSSL and NSS make of a result of `signText`. */
import {execFileSync} from 'node:child_process';
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {expect} from 'vitest';
import {opensslCms} from './openssl-cms.ts';
import {root, toPem} from './pki.ts';

/** Throws unless both accept the signature over these bytes, with the test root as their only certificate. */
export function verifySignedText(result: string, content: Uint8Array): void {
  expect(result).toMatch(/^([A-Za-z0-9+/]{64}\r\n)+[A-Za-z0-9+/=]{4,64}$/);
  const cwd = mkdtempSync(join(tmpdir(), 'cardsign-text-'));
  const run = (program: string, args: string) => execFileSync(program, args.split(' '), {cwd, stdio: 'pipe'});
  try {
    writeFileSync(join(cwd, 'root.pem'), toPem(root.certificate));
    writeFileSync(join(cwd, 'signature'), result, 'base64');
    writeFileSync(join(cwd, 'content'), content);
    run('openssl', 'cms -verify -binary -inform DER -in signature -content content -CAfile root.pem');
    run('certutil', '-N -d sql:. --empty-password');
    run('certutil', '-A -d sql:. -n root -t C,C,C -i root.pem');
    run('cmsutil', '-D -d sql:. -i signature -c content -u 4');
  } finally {
    rmSync(cwd, {recursive: true});
  }
}

export function printSignedText(result: string): string {
  return opensslCms(Buffer.from(result, 'base64'), '-cmsout', '-print').toString();
}
