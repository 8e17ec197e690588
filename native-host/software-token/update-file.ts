import {mkdir} from 'node:fs/promises';
import {dirname} from 'node:path';
import {CardsignError, messageOf} from '../../core/errors.ts';
import {writeAtomically} from '../atomic-write.ts';
import {readTokenFile, tokenPath, type TokenFile} from './token-file.ts';

/** A writer renews its lock while it lives. The lock of a killed one goes stale, and the next writer takes it. */
const LOCK_OPTIONS = {realpath: false, stale: 10_000, retries: {retries: 300, factor: 1, minTimeout: 200}};

/** Replaces the token file with what `change` makes of it, one process at a time. */
export async function updateTokenFile(change: (file: TokenFile | undefined) => Promise<TokenFile>): Promise<void> {
  const path = tokenPath();
  await mkdir(dirname(path), {recursive: true, mode: 0o700});

  // Kept off the host's start, since most requests write nothing.
  const {default: lockfile} = await import('proper-lockfile');
  const lost = new AbortController();
  const release = await lockfile
    .lock(path, {...LOCK_OPTIONS, onCompromised: (error) => lost.abort(lockFailure(error))})
    .catch((error: unknown) => {
      throw lockFailure(error);
    });
  try {
    const changed = await change(await readTokenFile());
    lost.signal.throwIfAborted();
    await writeAtomically(path, `${JSON.stringify(changed, null, 2)}\n`, 0o600);
  } finally {
    if (!lost.signal.aborted) await release();
  }
}

function lockFailure(cause: unknown): CardsignError {
  const message = `Cannot lock the software token, so it was left as it is: ${messageOf(cause)}`;
  return new CardsignError('host-failed', message, {cause});
}
