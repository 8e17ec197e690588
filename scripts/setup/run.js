import {spawnSync} from 'node:child_process';
import {join} from 'node:path';
import {fileURLToPath} from 'node:url';

export const ROOT = join(fileURLToPath(import.meta.url), '..', '..', '..');

/**
 * Runs a program on this terminal, by default at the top of the repository, and throws if it fails.
 * @param {string[]} command
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {void}
 */
export function run(command, options = {}) {
  const [program = '', ...args] = command;
  const {error, status, signal} = spawnSync(program, args, {cwd: ROOT, stdio: 'inherit', ...options});
  if (status !== 0)
    throw new Error(`"${command.join(' ')}" failed: ${error?.message ?? signal ?? `exit code ${status}`}`);
}

/**
 * Runs the npm that started this script. On Windows plain `npm` is a batch file, which only a shell can start.
 * @param {string[]} args
 * @returns {void}
 */
export function npm(...args) {
  const script = process.env['npm_execpath'];
  if (script?.endsWith('npm-cli.js')) run([process.execPath, script, ...args]);
  else run(['npm', ...args], {shell: process.platform === 'win32'});
}
