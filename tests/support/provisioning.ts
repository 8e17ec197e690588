// The server's side of pre-provisioned secrets, taken from the manual itself.
import {execFileSync} from 'node:child_process';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {ROOT} from './build.ts';

export const MANUAL = readFileSync(join(ROOT, 'docs', 'provisioning.md'), 'utf8');

const sample = /```js\n(import [^]*?)```/.exec(MANUAL)![1];
export const {deriveForSite} = await import(`data:text/javascript;base64,${Buffer.from(sample).toString('base64')}`);

/** The sample's `prf` for an AES key on a token. */
export function cmac(secret: Buffer, input: Buffer): Buffer {
  const key = ['-cipher', `AES-${secret.length * 8}-CBC`, '-macopt', `hexkey:${secret.toString('hex')}`];
  return execFileSync('openssl', ['mac', '-binary', ...key, 'CMAC'], {input});
}
