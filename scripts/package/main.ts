/** `npm run package [-- TARGET…]` */
import {createHash} from 'node:crypto';
import {mkdir, mkdtemp, readdir, readFile, rm, writeFile} from 'node:fs/promises';
import {tmpdir} from 'node:os';
import {join, resolve} from 'node:path';
import {Argument, Command} from 'commander';
import {messageOf} from '../../core/errors.ts';
import {buildExtensions} from '../build/extension.ts';
import {buildCommand} from '../build/node.ts';
import {ROOT} from '../build/root.ts';
import {TARGETS} from './targets.ts';

interface Options {
  out: string;
  from?: string;
  fast?: boolean;
}

async function makePackages(names: string[], {out, from, fast = false}: Options): Promise<void> {
  // What is packaged must be readable by every user of the computer that gets it.
  process.umask(0o022);
  const scratch = await mkdtemp(join(tmpdir(), 'cardsign-package-'));
  try {
    const dist = resolve(from ?? join(scratch, 'dist'));
    if (from === undefined) await Promise.all([buildExtensions(dist), buildCommand(dist)]);
    await mkdir(out, {recursive: true});
    for (const [name, make] of TARGETS) {
      if (names.length > 0 && !names.includes(name)) continue;
      const stage = join(scratch, name);
      await mkdir(stage);
      console.error(`Made ${join(out, await make({dist, stage, out: resolve(out), fast}))}`);
      await rm(stage, {recursive: true});
    }
    await writeChecksums(out);
  } finally {
    await rm(scratch, {recursive: true, force: true});
  }
}

async function writeChecksums(out: string): Promise<void> {
  const names = (await readdir(out)).filter((name) => /^cardsign[-_].*\.(zip|tar\.gz|deb)$/.test(name));
  let sums = '';
  for (const name of names.sort()) {
    sums += `${createHash('sha256')
      .update(await readFile(join(out, name)))
      .digest('hex')}  ${name}\n`;
  }
  await writeFile(join(out, 'SHA256SUMS'), sums);
}

await new Command('npm run package --')
  .description('Makes the extension zips and the host packages that need no Node.')
  .addArgument(new Argument('[target...]', 'what to make; all by default').choices([...TARGETS.keys()]))
  .option('--out <dir>', 'where the files go', join(ROOT, 'release'))
  .option('--from <dir>', 'package this build instead of a fresh one')
  .option('--fast', 'compress less')
  .action(makePackages)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 1;
  });
