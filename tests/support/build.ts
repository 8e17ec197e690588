import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {join, resolve} from 'node:path';
import {text} from 'node:stream/consumers';
import {ROOT} from '../../scripts/build/root.ts';

export {ROOT};
export const DIST = resolve(process.env.CARDSIGN_DIST ?? join(ROOT, 'dist'));

/** Runs the built command. `env` is added to this process's environment. */
export async function runCardsign(
  args: string[],
  {env = {}, input = ''}: {env?: NodeJS.ProcessEnv; input?: string} = {},
) {
  const child = spawn(process.execPath, [join(DIST, 'cli', 'cardsign.js'), ...args], {env: {...process.env, ...env}});
  // A command that reads no input may end before it is written.
  child.stdin.on('error', () => {}).end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return {status: status as number, stdout, stderr};
}
