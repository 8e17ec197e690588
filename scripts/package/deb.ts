import {spawnSync} from 'node:child_process';
import {createHash} from 'node:crypto';
import {mkdir, readFile, symlink, writeFile} from 'node:fs/promises';
import {join} from 'node:path';
import {targetsOf} from '../../native-host/install/targets.ts';
import {version} from '../../package.json';
import {filesIn} from './compress.ts';
import type {Job} from './job.ts';
import type {Platform} from './platforms.ts';
import {assembleProgram} from './program.ts';
import {writeTemplate} from './templates.ts';

/** Gives the file's name. */
export async function makeDeb(
  platform: Platform,
  architecture: string,
  {dist, stage, out, fast}: Job,
): Promise<string> {
  const root = join(stage, 'root');
  await assembleProgram(platform, dist, join(root, 'usr/lib/cardsign'));
  await mkdir(join(root, 'usr/bin'));
  await symlink('../lib/cardsign/cardsign', join(root, 'usr/bin/cardsign'));
  await writeTemplate('deb/copyright', join(root, 'usr/share/doc/cardsign/copyright'));
  // postinst fills these folders. As the package owns them, dpkg removes those that end up empty.
  for (const {folder} of targetsOf({system: true}, 'linux')) await mkdir(join(root, folder), {recursive: true});
  await writeControlFiles(root, architecture);

  const name = `cardsign_${version}_${architecture}.deb`;
  const compression = fast ? ['-Zgzip', '-z1'] : ['-Zxz', '-z3'];
  const {error, status, stderr} = spawnSync('dpkg-deb', [
    '--root-owner-group',
    ...compression,
    '--build',
    root,
    join(out, name),
  ]);
  if (error) throw new Error(`A .deb needs dpkg-deb. Install dpkg, or name the other targets. (${error.message})`);
  if (status !== 0) throw new Error(`dpkg-deb failed: ${stderr.toString()}`);
  return name;
}

async function writeControlFiles(root: string, architecture: string): Promise<void> {
  let kibibytes = 0;
  let sums = '';
  for (const name of await filesIn(root)) {
    const bytes = await readFile(join(root, name));
    kibibytes += Math.ceil(bytes.length / 1024);
    sums += `${createHash('md5').update(bytes).digest('hex')}  ${name}\n`;
  }
  // To dpkg, a tilde marks a version before the release.
  const values = {version: version.replace('-', '~'), architecture, size: String(kibibytes)};
  for (const name of ['control', 'postinst', 'prerm'])
    await writeTemplate(`deb/${name}`, join(root, 'DEBIAN', name), values);
  await writeFile(join(root, 'DEBIAN', 'md5sums'), sums);
}
