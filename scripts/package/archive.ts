import {join} from 'node:path';
import {version} from '../../package.json';
import {buildForNode} from '../build/node.ts';
import {COMPRESSORS} from './compress.ts';
import type {Job} from './job.ts';
import {SYSTEMS, titleOf, type Platform} from './platforms.ts';
import {assembleProgram} from './program.ts';
import {writeTemplate} from './templates.ts';

/** The program with its installer and uninstaller. Gives the file's name. */
export async function makeArchive(platform: Platform, {dist, stage, out, fast}: Job): Promise<string> {
  const {templates, script, archive} = SYSTEMS[platform.os];
  const name = `cardsign-${version}-${titleOf(platform)}`;
  const top = join(stage, name);
  const program = join(top, 'program');
  await assembleProgram(platform, dist, program);
  await buildForNode(join(program, 'setup'), {setup: 'scripts/package/installer/main.ts'});

  const values = {version, script, platform: titleOf(platform)};
  await writeTemplate(`${templates}/README.txt`, join(top, 'README.txt'), values);
  for (const action of ['install', 'uninstall']) {
    await writeTemplate(`${templates}/setup`, join(top, action + script), {...values, action, program: 'program'});
  }
  // This one is installed with the program, and so outlasts the download.
  await writeTemplate(`${templates}/setup`, join(program, `uninstall${script}`), {
    ...values,
    action: 'uninstall',
    program: '.',
  });

  await COMPRESSORS[archive](stage, join(out, name + archive), fast);
  return name + archive;
}
