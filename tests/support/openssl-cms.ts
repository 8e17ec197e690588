/** OpenSSL's view of a CMS signature. */
import {execFileSync} from 'node:child_process';
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {root, toPem} from './pki.ts';

export function opensslCms(signature: Uint8Array, ...args: string[]): Buffer {
  return execFileSync('openssl', ['cms', '-inform', 'DER', ...args], {
    input: signature,
    stdio: 'pipe',
    maxBuffer: Infinity,
  });
}

/** The content, if the signature is valid CAdES under the test root. Otherwise it throws. */
export function verifyCades(signature: Uint8Array, detachedContent?: Uint8Array, authorities = [root]): Buffer {
  const folder = mkdtempSync(join(tmpdir(), 'cardsign-cms-'));
  try {
    const [anchor, content] = [join(folder, 'root.pem'), join(folder, 'content')];
    writeFileSync(anchor, authorities.map(({certificate}) => toPem(certificate)).join('\n'));
    if (detachedContent) writeFileSync(content, detachedContent);
    const given = detachedContent ? ['-content', content] : [];
    return opensslCms(signature, '-verify', '-cades', '-binary', '-CAfile', anchor, ...given);
  } finally {
    rmSync(folder, {recursive: true});
  }
}
