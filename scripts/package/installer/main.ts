/** The installer in the archives. It runs on the bundled Node, from the `setup` folder of the program. */
import {spawnSync} from 'node:child_process';
import {existsSync, realpathSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {Command} from 'commander';
import {messageOf} from '../../../core/errors.ts';
import {version} from '../../../package.json';
import {addEntries, removeEntries} from './entries.ts';
import {removeFolder, replaceFolder} from './folder.ts';
import {placeOf} from './places.ts';

const PROGRAM = dirname(import.meta.dirname);
const REFUSALS = ['EACCES', 'EPERM', 'EBUSY'];

/** Runs the installed command, so that what it registers names the installed files. */
function cardsign(folder: string, parameters: string[]): boolean {
  const node = join(folder, 'runtime', 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  return spawnSync(node, [join(folder, 'cli', 'cardsign.js'), ...parameters], {stdio: 'inherit'}).status === 0;
}

async function install(system: boolean, options: string[]): Promise<void> {
  if (!system && process.getuid?.() === 0 && process.env.SUDO_USER) {
    throw new Error(
      'Run the installer without sudo to install for yourself, or add --system to install for all users.',
    );
  }
  const place = placeOf(system);
  const flags = system ? ['--system'] : [];
  if (system) process.umask(0o022);
  await replaceFolder(PROGRAM, place.folder);
  await addEntries(place, flags);
  if (!cardsign(place.folder, ['install', ...flags, ...options])) {
    throw new Error(
      `Cardsign is in ${place.folder}, but not registered. Mend the above, then run the installer again.`,
    );
  }
  console.log(`\nCardsign ${version} is installed in ${place.folder}\nYou can delete the download.`);
}

async function uninstall(askedForSystem: boolean): Promise<void> {
  const systemFolder = placeOf(true).folder;
  const system = askedForSystem || (existsSync(systemFolder) && realpathSync(systemFolder) === PROGRAM);
  const place = placeOf(system);
  if (!existsSync(place.folder)) {
    console.log(`Cardsign is not installed in ${place.folder}, so there was nothing to remove.`);
    return;
  }
  if (!cardsign(place.folder, ['uninstall', ...(system ? ['--system'] : [])])) {
    throw new Error(`Cardsign could not be removed from every browser, so it stays in ${place.folder}`);
  }
  await removeFolder(place.folder);
  await removeEntries(place);
  console.log('\nCardsign is removed. Your keys and settings are kept.');
}

const setup = new Command('setup');
setup
  .command('install')
  .option('--system', 'for all users of this computer (needs administrator rights)')
  .argument('[options...]', 'passed on to "cardsign install"')
  .allowUnknownOption()
  .action((options: string[], {system = false}: {system?: boolean}) => install(system, options));
setup
  .command('uninstall')
  .option('--system', 'the installation for all users (needs administrator rights)')
  .action(({system = false}: {system?: boolean}) => uninstall(system));

await setup.parseAsync().catch((error: unknown) => {
  console.error(messageOf(error));
  if (REFUSALS.includes((error as NodeJS.ErrnoException).code ?? '')) {
    console.error('Close your browsers and try again. An installation for all users needs administrator rights.');
  }
  process.exitCode = 1;
});
