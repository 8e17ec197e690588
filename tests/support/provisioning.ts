// The server's side of pre-provisioned secrets, taken from the manual itself.
import {execFileSync} from 'node:child_process';
import {sample} from './manual.ts';

const source = Buffer.from(sample('docs/provisioning.md#on-the-server')).toString('base64');
export const {deriveForSite} = await import(`data:text/javascript;base64,${source}`);

/** The sample's `prf` for an AES key on a token. */
export function cmac(secret: Buffer, input: Buffer): Buffer {
  const key = ['-cipher', `AES-${secret.length * 8}-CBC`, '-macopt', `hexkey:${secret.toString('hex')}`];
  return execFileSync('openssl', ['mac', '-binary', ...key, 'CMAC'], {input});
}
