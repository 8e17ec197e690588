import {randomUUID} from 'node:crypto';
import {open, rename, rm} from 'node:fs/promises';

/** Writes a file with exactly this mode. A reader, or a crash, sees all of the old content or all of the new. */
export async function writeAtomically(path: string, content: string, mode: number): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  const file = await open(draft, 'wx', mode);
  try {
    try {
      await file.chmod(mode);
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } finally {
    await rm(draft, {force: true});
  }
}
