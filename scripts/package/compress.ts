import {readdir, readFile, writeFile} from 'node:fs/promises';
import {join, relative, sep} from 'node:path';
import {zipSync} from 'fflate';
import {create} from 'tar';

export async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, {recursive: true, withFileTypes: true});
  const files = entries.filter((entry) => entry.isFile());
  return files.map(({parentPath, name}) => relative(folder, join(parentPath, name)).replaceAll(sep, '/')).sort();
}

/** By file name extension. Each writes the contents of a folder to a file. */
export const COMPRESSORS = {
  async '.zip'(folder: string, file: string, fast: boolean): Promise<void> {
    const files: Record<string, Uint8Array> = {};
    for (const name of await filesIn(folder)) files[name] = await readFile(join(folder, name));
    await writeFile(file, zipSync(files, {level: fast ? 1 : 6}));
  },
  async '.tar.gz'(folder: string, file: string, fast: boolean): Promise<void> {
    await create({file, cwd: folder, portable: true, gzip: {level: fast ? 1 : 6}}, await readdir(folder));
  },
};
