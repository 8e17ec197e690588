import {statSync} from 'node:fs';
import {join} from 'node:path';
import {npm, ROOT} from './run.js';

/**
 * @param {string} path
 * @returns {number}
 */
function modified(path) {
  return statSync(join(ROOT, path), {throwIfNoEntry: false})?.mtimeMs ?? 0;
}

/**
 * Installs the npm dependencies, unless they were installed after the lock file last changed.
 * @returns {void}
 */
export function ensureDependencies() {
  // npm writes this file last, so an interrupted installation counts as none.
  if (modified('node_modules/.package-lock.json') >= modified('package-lock.json')) return;
  console.log('Installing npm dependencies…');
  npm('ci', '--ignore-scripts', '--include=dev');
}
