// vpcd, the virtual reader's driver, listens on every interface and its package registers it with the
// system's pcscd. So it is only unpacked, for the tests' own pcscd, and never installed.
import {existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, renameSync, rmSync} from 'node:fs';
import {join} from 'node:path';
import {ROOT, run} from './run.js';

const CACHE = join(ROOT, '.cache');
const DRIVER = join(CACHE, 'libifdvpcd.so');

/** @returns {boolean} */
export function hasReaderDriver() {
  return existsSync(DRIVER);
}

/** @returns {string} The driver's path. */
export function ensureReaderDriver() {
  if (hasReaderDriver()) return DRIVER;
  mkdirSync(CACHE, {recursive: true});
  const folder = mkdtempSync(join(CACHE, 'vpcd-'));
  try {
    run(['apt-get', 'download', 'vsmartcard-vpcd'], {cwd: folder});
    run(['dpkg', '--extract', ...readdirSync(folder), '.'], {cwd: folder});
    renameSync(realpathSync(join(folder, 'usr/lib/pcsc/drivers/serial/libifdvpcd.so')), DRIVER);
  } finally {
    rmSync(folder, {recursive: true});
  }
  return DRIVER;
}
