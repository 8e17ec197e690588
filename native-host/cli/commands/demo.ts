import {existsSync} from 'node:fs';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {CardsignError} from '../../../core/errors.ts';

/** Runs the demo's script in this process, so that signals and the exit status are its own. */
export async function demo(parameters: string[]): Promise<void> {
  const script = join(import.meta.dirname, '..', 'demo', 'main.js');
  if (!existsSync(script)) throw new CardsignError('internal', `${script} is missing. Run "npm run build".`);
  process.argv = [process.execPath, script, ...parameters];
  await import(/* @vite-ignore */ pathToFileURL(script).href);
}
