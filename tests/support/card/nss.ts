// An NSS database, filled by NSS's own tools. It serves as a softokn token, and as the store of libcacard's CAC.
import {execFile} from 'node:child_process';
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {promisify} from 'node:util';
import {toPem, type Credential} from '../pki.ts';

/** The PIN is 123456, and the nicknames are key0, key1 and so on. */
export async function createNssDatabase(folder: string, credentials: Credential[]): Promise<void> {
  const run = (program: string, args: string) => promisify(execFile)(program, args.split(' '), {cwd: folder});
  writeFileSync(join(folder, 'pin'), '123456');
  await run('certutil', '-N -d sql:. -f pin');
  for (const [index, {privateKey, certificate}] of credentials.entries()) {
    const key = privateKey.export({type: 'pkcs8', format: 'pem'}).toString();
    writeFileSync(join(folder, 'key.pem'), key + toPem(certificate));
    await run('openssl', `pkcs12 -export -in key.pem -out key.p12 -name key${index} -passout pass:x`);
    await run('pk12util', '-i key.p12 -d sql:. -k pin -W x');
  }
}
