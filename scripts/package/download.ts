import {createHash} from 'node:crypto';
import {existsSync} from 'node:fs';
import {mkdir, mkdtemp, readFile, rename, rm} from 'node:fs/promises';
import {join} from 'node:path';
import {extract} from 'tar';
import {ROOT} from '../build/root.ts';
import {npm} from '../setup/run.js';

const CACHE = join(ROOT, '.cache', 'packages');

export interface Pin {
  name: string;
  version: string;
  integrity: string;
}

/** The lock file also pins the optional dependencies of other platforms, which npm does not install here. */
export async function lockedPin(name: string): Promise<Pin> {
  const lock = JSON.parse(await readFile(join(ROOT, 'package-lock.json'), 'utf8')) as {
    packages: Record<string, Omit<Pin, 'name'>>;
  };
  const entry = lock.packages[`node_modules/${name}`];
  if (!entry) throw new Error(`package-lock.json does not list ${name}.`);
  return {name, version: entry.version, integrity: entry.integrity};
}

/** Unpacks the wanted files of an npm package. None of its scripts runs. */
export async function unpack(pin: Pin, folder: string, wanted = /./): Promise<void> {
  const file = await cached(pin);
  await mkdir(folder, {recursive: true});
  await extract({
    file,
    cwd: folder,
    strip: 1,
    preserveOwner: false,
    filter: (path) => wanted.test(path.replace(/^package\//, '')),
  });
}

async function cached({name, version, integrity}: Pin): Promise<string> {
  const fileName = `${name.replace('@', '').replace('/', '-')}-${version}.tgz`;
  const file = join(CACHE, fileName);
  if (existsSync(file) && (await integrityOf(file)) === integrity) return file;

  await mkdir(CACHE, {recursive: true});
  const folder = await mkdtemp(join(CACHE, 'download-'));
  try {
    npm('pack', `${name}@${version}`, '--ignore-scripts', '--loglevel=error', '--pack-destination', folder);
    const found = await integrityOf(join(folder, fileName));
    if (found !== integrity)
      throw new Error(`${name}@${version} has the digest ${found}, not the pinned ${integrity}.`);
    await rename(join(folder, fileName), file);
  } finally {
    await rm(folder, {recursive: true});
  }
  return file;
}

async function integrityOf(file: string): Promise<string> {
  return `sha512-${createHash('sha512')
    .update(await readFile(file))
    .digest('base64')}`;
}
