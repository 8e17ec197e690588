import {chmod, cp, readdir, stat} from 'node:fs/promises';
import {join} from 'node:path';
import {ROOT} from '../build/root.ts';
import {lockedPin, unpack} from './download.ts';
import {NODE_VERSION, SYSTEMS, type Platform} from './platforms.ts';
import {writeTemplate} from './templates.ts';

/** What koffi loads, and its licences; the rest is the source of its binary. */
const KOFFI_FILES = /^(package\.json|index\.c?js|src\/koffi\/.*\.c?js)$|LICENSE/;

/** Fills a folder with the command, the host and all they need to run, wherever it is later copied. */
export async function assembleProgram(platform: Platform, dist: string, folder: string): Promise<void> {
  const {node, templates, command} = SYSTEMS[platform.os];
  await cp(join(dist, 'cli'), join(folder, 'cli'), {recursive: true});
  await cp(join(ROOT, 'LICENSE'), join(folder, 'LICENSE'));
  await writeTemplate(`${templates}/${command}`, join(folder, command));

  await unpack({...platform.runtime, version: NODE_VERSION}, join(folder, 'runtime'), /^(bin\/node(\.exe)?|LICENSE)$/);
  await chmod(join(folder, 'runtime', 'bin', node), 0o755);

  const binary = `@koromix/koffi-${platform.name}`;
  await unpack(await lockedPin('koffi'), join(folder, 'node_modules', 'koffi'), KOFFI_FILES);
  await unpack(await lockedPin(binary), join(folder, 'node_modules', binary));
  await openToAll(folder);
}

/** Copies keep the modes of the checkout, which may be private. */
async function openToAll(folder: string): Promise<void> {
  for (const name of await readdir(folder, {recursive: true})) {
    const {mode} = await stat(join(folder, name));
    await chmod(join(folder, name), mode & 0o100 ? 0o755 : 0o644);
  }
}
