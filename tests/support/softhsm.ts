// A SoftHSM token in a temporary folder, filled by SoftHSM's and OpenSC's own tools.
import {execFile} from 'node:child_process';
import type {KeyObject} from 'node:crypto';
import {mkdirSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {promisify} from 'node:util';
import {installedModule} from './installed-module.ts';

/** Objects that share one CKA_ID. A credential is one; leave out either part for a bare key or a CA certificate. */
export interface TokenEntry {
  privateKey?: KeyObject;
  certificate?: Uint8Array;
  /** Further certificates for the same key. */
  otherCertificates?: Uint8Array[];
  /** A sensitive secret key that cannot be extracted. A private one is hidden before login. */
  secret?: {value: Uint8Array; type: 'generic' | 'AES'; isPrivate?: boolean};
  label?: string;
  /** Imports the key for ECDH, which `softhsm2-util` does not allow. */
  derives?: boolean;
}

export interface SoftHsm {
  env: {SOFTHSM2_CONF: string; CARDSIGN_MODULES: string};
  pin: string;
  label: string;
  remove(): void;
}

/** Entries get the CKA_IDs 01, 02 and so on, in order. */
export async function createSoftHsm(
  entries: TokenEntry[],
  {pin = '123456', label = 'Test Token'} = {},
): Promise<SoftHsm> {
  const module = installedModule('softhsm/libsofthsm2.so');
  const folder = mkdtempSync(join(tmpdir(), 'cardsign-softhsm-'));
  const env = {SOFTHSM2_CONF: join(folder, 'softhsm2.conf'), CARDSIGN_MODULES: module};
  const input = join(folder, 'input');
  const run = (program: string, ...args: string[]) =>
    promisify(execFile)(program, args, {env: {...process.env, ...env}});

  mkdirSync(join(folder, 'tokens'));
  writeFileSync(env.SOFTHSM2_CONF, `directories.tokendir = ${join(folder, 'tokens')}\nlog.level = ERROR\n`);
  await run('softhsm2-util', '--init-token', '--free', '--label', label, '--pin', pin, '--so-pin', '12345678');

  for (const [index, entry] of entries.entries()) {
    const id = (index + 1).toString(16).padStart(2, '0');
    const object = ['--id', id, '--label', entry.label ?? `Entry ${id}`];
    if (entry.privateKey) {
      writeFileSync(input, entry.privateKey.export({type: 'pkcs8', format: 'pem'}));
      if (entry.derives)
        await run(
          'pkcs11-tool',
          '--module',
          module,
          '--pin',
          pin,
          '--write-object',
          input,
          '--type',
          'privkey',
          '--usage-derive',
          ...object,
        );
      else await run('softhsm2-util', '--import', input, '--token', label, '--pin', pin, ...object);
    }
    if (entry.secret) {
      const {value, type, isPrivate} = entry.secret;
      writeFileSync(input, value);
      await run(
        'pkcs11-tool',
        ...['--module', module, '--login', '--pin', pin, '--write-object', input, '--type', 'secrkey', '--sensitive'],
        ...(type === 'AES' ? ['--key-type', `AES:${value.length}`] : []),
        ...(isPrivate ? ['--private'] : []),
        ...object,
      );
    }
    for (const certificate of [entry.certificate, ...(entry.otherCertificates ?? [])]) {
      if (!certificate) continue;
      writeFileSync(input, certificate);
      await run('pkcs11-tool', '--module', module, '--write-object', input, '--type', 'cert', ...object);
    }
  }
  return {env, pin, label, remove: () => rmSync(folder, {recursive: true, force: true})};
}
