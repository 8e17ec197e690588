import {spawnSync} from 'node:child_process';
import {existsSync} from 'node:fs';
import {delimiter, resolve} from 'node:path';
import {ensureReaderDriver, hasReaderDriver} from './reader-driver.js';
import {run} from './run.js';

/**
 * @param {string} file
 * @returns {string[]} Where a library may be.
 */
function library(file) {
  return ['lib64', 'lib', 'lib/x86_64-linux-gnu', 'lib/aarch64-linux-gnu'].map((folder) => `/usr/${folder}/${file}`);
}

/** Debian packages, each with the programs or files of which any one shows that it is not needed. */
const PACKAGES = {
  cackey: ['/usr/lib/pkcs11/libcackey.so'],
  chromium: ['chromium', 'chromium-browser'],
  'firefox-esr': ['firefox-esr', 'firefox'],
  'fonts-dejavu-core': ['/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf'],
  gcc: ['cc'],
  git: ['git'],
  'libc6-dev': ['/usr/include/stdio.h'],
  iproute2: ['ip'],
  libcacard0: library('libcacard.so.0'),
  'libnss3-tools': ['certutil', 'cmsutil', 'pk12util'],
  mount: ['mount'],
  opensc: ['pkcs11-tool'],
  openssl: ['openssl'],
  'p11-kit-modules': library('p11-kit-proxy.so'),
  pcscd: ['pcscd'],
  'poppler-utils': ['pdfsig'],
  qpdf: ['qpdf'],
  softhsm2: ['softhsm2-util'],
  unzip: ['unzip'],
  'util-linux': ['unshare'],
  ykcs11: library('libykcs11.so.2'),
};
const UPDATE = ['apt-get', 'update'];
const INSTALL = ['apt-get', 'install', '--yes', '--no-install-recommends'];

/**
 * @param {string} name A program, or an absolute path.
 * @returns {boolean}
 */
function isPresent(name) {
  const folders = [...(process.env['PATH'] ?? '').split(delimiter), '/usr/sbin', '/sbin'];
  return folders.some((folder) => existsSync(resolve(folder, name)));
}

/** @returns {string[] | undefined} What goes before a command to run it as root, where that is possible. */
function rootPrefix() {
  if (process.getuid?.() === 0) return [];
  // sudo may ask for a password only where someone can type it.
  const canSudo = process.stdin.isTTY ? isPresent('sudo') : spawnSync('sudo', ['-n', 'true']).status === 0;
  return canSudo ? ['sudo'] : undefined;
}

/**
 * @param {string[]} packages
 * @returns {void}
 */
function install(packages) {
  const names = packages.join(' ');
  if (!isPresent('apt-get')) throw new Error(`Install this system's equivalents of these Debian packages: ${names}`);
  const prefix = rootPrefix();
  if (!prefix)
    throw new Error(`Packages are missing. As root, run:\n  ${UPDATE.join(' ')} && ${INSTALL.join(' ')} ${names}`);
  console.log(`Installing system packages: ${names}`);
  run([...prefix, ...UPDATE]);
  run([...prefix, 'env', 'DEBIAN_FRONTEND=noninteractive', ...INSTALL, ...packages]);
}

/**
 * Installs those of the named packages that are missing; by default, all that the tests need.
 * @param {(keyof typeof PACKAGES)[]} [wanted]
 * @returns {void}
 */
export function ensureSystemPackages(wanted) {
  const names = wanted ?? /** @type {(keyof typeof PACKAGES)[]} */ (Object.keys(PACKAGES));
  const missing = names.filter((name) => !PACKAGES[name].some(isPresent));
  if (missing.length > 0) install(missing);
}

/**
 * Everything outside npm that the tests need.
 * @returns {void}
 */
export function ensureTestTools() {
  ensureSystemPackages();
  if (hasReaderDriver()) return;
  if (!isPresent('apt-get')) throw new Error("Copy libifdvpcd.so from vsmartcard's virtual reader into .cache/.");
  try {
    ensureReaderDriver();
  } catch (error) {
    // Container images often come with the packages but without apt's lists.
    const prefix = rootPrefix();
    if (!prefix)
      throw new Error(`The reader driver could not be fetched. As root, run:\n  ${UPDATE.join(' ')}`, {cause: error});
    run([...prefix, ...UPDATE]);
    ensureReaderDriver();
  }
}
