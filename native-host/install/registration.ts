import {execFile} from 'node:child_process';
import {existsSync} from 'node:fs';
import {mkdir, rm, rmdir} from 'node:fs/promises';
import {dirname, join} from 'node:path';
import {promisify} from 'node:util';
import {HOST_NAME} from '../../core/messages/host.ts';
import {writeAtomically} from '../atomic-write.ts';
import {launcherFor, type Launch} from './launcher.ts';
import {hostManifest} from './manifest.ts';
import {windowsProgram} from './programs.ts';
import type {Target} from './targets.ts';

const launcher = launcherFor(process.platform);

export function manifestPathOf(target: Target): string {
  return join(target.folder, `${HOST_NAME}.json`);
}

export async function register(target: Target, launch: Launch, extensionIds: string[]): Promise<void> {
  const launcherPath = join(target.folder, launcher.fileName);
  const manifestPath = manifestPathOf(target);
  await mkdir(target.folder, {recursive: true});
  await writeAtomically(launcherPath, launcher.script({...launch, flatpak: target.sandbox?.kind === 'Flatpak'}), 0o755);
  await writeAtomically(manifestPath, hostManifest(target.family, launcherPath, extensionIds), 0o644);
  if (target.registryKey) await reg('add', target.registryKey, '/ve', '/t', 'REG_SZ', '/d', manifestPath, '/f');
}

/** Tells whether there was anything to remove. */
export async function unregister(target: Target): Promise<boolean> {
  const files = [manifestPathOf(target), join(target.folder, launcher.fileName)].filter((path) => existsSync(path));
  const key = target.registryKey;
  const hasKey = key !== undefined && (await hasRegistryKey(key));
  if (hasKey) await reg('delete', key, '/f');
  await Promise.all(files.map((path) => rm(path)));
  if (files.length > 0) {
    await removeIfEmpty(target.folder);
    // On Windows the folder above is Cardsign's too.
    if (key) await removeIfEmpty(dirname(target.folder));
  }
  return hasKey || files.length > 0;
}

async function removeIfEmpty(folder: string): Promise<void> {
  await rmdir(folder).catch(() => undefined);
}

function hasRegistryKey(key: string): Promise<boolean> {
  return reg('query', key).then(
    () => true,
    () => false,
  );
}

async function reg(...parameters: string[]): Promise<void> {
  await promisify(execFile)(windowsProgram('reg.exe'), parameters);
}
