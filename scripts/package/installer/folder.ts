import {execFileSync} from 'node:child_process';
import {existsSync} from 'node:fs';
import {cp, mkdir, rename, rm} from 'node:fs/promises';
import {dirname} from 'node:path';

function remove(folder: string): Promise<void> {
  return rm(folder, {recursive: true, force: true, maxRetries: 3});
}

/** Copies beside the folder and then swaps, so that a failure leaves the installed version whole. */
export async function replaceFolder(source: string, folder: string): Promise<void> {
  const [fresh, previous] = [`${folder}.new`, `${folder}.old`];
  await mkdir(dirname(folder), {recursive: true});
  await remove(fresh);
  try {
    await cp(source, fresh, {recursive: true});
    // A browser could not load the binaries while they are marked as a download.
    if (process.platform === 'darwin') execFileSync('/usr/bin/xattr', ['-cr', fresh]);
    await remove(previous);
    if (existsSync(folder)) await rename(folder, previous);
    await rename(fresh, folder);
  } catch (error) {
    if (!existsSync(folder) && existsSync(previous)) await rename(previous, folder);
    await remove(fresh);
    throw error;
  }
  await remove(previous);
}

/** Renames first: Windows refuses that while the host runs, and the uninstaller is then still there to try again. */
export async function removeFolder(folder: string): Promise<void> {
  await remove(`${folder}.new`);
  await remove(`${folder}.old`);
  await rename(folder, `${folder}.old`);
  await remove(`${folder}.old`);
}
