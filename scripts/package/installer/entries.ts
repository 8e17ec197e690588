/** How the person finds the installed program: a command on Linux and macOS, the list of apps on Windows. */
import {execFileSync, spawnSync} from 'node:child_process';
import {lstatSync} from 'node:fs';
import {mkdir, readlink, rm, symlink} from 'node:fs/promises';
import {dirname, join} from 'node:path';
import {version} from '../../../package.json';
import type {Place} from './places.ts';

const REG = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'reg.exe');

export async function addEntries({folder, link, appKey}: Place, flags: string[]): Promise<void> {
  // A command of that name from elsewhere, such as npm, stays.
  if (link && !lstatSync(link, {throwIfNoEntry: false})) {
    await mkdir(dirname(link), {recursive: true});
    await symlink(join(folder, 'cardsign'), link);
  }
  if (!appKey) return;
  const values = {
    DisplayName: 'Cardsign',
    DisplayVersion: version,
    InstallLocation: folder,
    UninstallString: [`"${join(folder, 'uninstall.cmd')}"`, ...flags].join(' '),
  };
  for (const [name, value] of Object.entries(values)) {
    execFileSync(REG, ['add', appKey, '/v', name, '/t', 'REG_SZ', '/d', value, '/f']);
  }
}

export async function removeEntries({folder, link, appKey}: Place): Promise<void> {
  if (link && (await readlink(link).catch(() => undefined)) === join(folder, 'cardsign')) await rm(link);
  // The key may be gone already.
  if (appKey) spawnSync(REG, ['delete', appKey, '/f']);
}
