import {spawnSync} from 'node:child_process';
import {existsSync, readFileSync, realpathSync, statSync} from 'node:fs';
import {homedir} from 'node:os';
import path from 'node:path';
import {BROWSER_NAMES, BROWSERS, INSTALLERS, type BrowserRow, type System} from './catalog.ts';

export interface FoundBrowser extends BrowserRow {
  executable: string;
}

const SYSTEM: System = process.platform === 'darwin' || process.platform === 'win32' ? process.platform : 'linux';
const PATH = (process.env.PATH ?? '').split(path.delimiter);
const FOLDERS: Record<System, (string | undefined)[]> = {
  linux: PATH,
  darwin: ['/Applications', path.join(homedir(), 'Applications')],
  win32: [process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA],
};
const LARGEST_WRAPPER_SCRIPT = 16_384;

function existing(folders: (string | undefined)[], names: string[]): string[] {
  return folders.flatMap((folder) => (folder ? names.map((name) => path.join(folder, name)) : [])).filter(existsSync);
}

/** A snap sees neither the temporary profile nor the host. Ubuntu's /usr/bin/firefox is a script that starts one. */
function isSnap(file: string): boolean {
  if (path.basename(realpathSync(file)) === 'snap') return true;
  return statSync(file).size < LARGEST_WRAPPER_SCRIPT && readFileSync(file, 'utf8').includes('/snap/bin/');
}

function firstInstalled(rows: BrowserRow[]): FoundBrowser | undefined {
  return rows
    .flatMap((row) => existing(FOLDERS[SYSTEM], row[SYSTEM]).map((executable) => ({...row, executable})))
    .find(({executable}) => !isSnap(executable));
}

function fromEnvironment(value: string, rows: BrowserRow[]): FoundBrowser {
  const executable = existsSync(value) ? path.resolve(value) : existing(PATH, [value])[0];
  if (!executable) throw new Error(`CARDSIGN_BROWSER names ${value}, which does not exist.`);
  const row = rows.find(({name}) => path.basename(executable).toLowerCase().includes(name)) ?? rows[0];
  if (!row) throw new Error(`The browser must be one of ${BROWSER_NAMES.join(', ')}.`);
  return {...row, executable};
}

function installByApt(name: string): void {
  console.log(`No browser was found. Installing ${name} with apt-get.`);
  const env = {...process.env, DEBIAN_FRONTEND: 'noninteractive'};
  spawnSync('apt-get', ['update'], {env, stdio: 'inherit'});
  spawnSync('apt-get', ['install', '-y', '--no-install-recommends', name], {env, stdio: 'inherit'});
}

/** Installs a browser where that needs no password; otherwise fails with the command that would. */
function install(rows: BrowserRow[]): FoundBrowser {
  const installer = INSTALLERS.find(({tool}) => existing(PATH, [tool]).length > 0);
  const name = rows.map((row) => installer?.packages[row.name]).find(Boolean);
  if (name && installer?.tool === 'apt-get' && process.getuid?.() === 0) {
    installByApt(name);
    const installed = firstInstalled(rows);
    if (installed) return installed;
  }
  const titles = new Intl.ListFormat('en', {type: 'disjunction'}).format(rows.map(({title}) => title));
  const snaps = existing(PATH, ['snap']).length > 0 ? ' A browser packaged as a snap cannot be used.' : '';
  const advice = installer && name ? `run:\n\n  ${installer.command} ${name}\n` : 'install it.';
  throw new Error(`Could not find ${titles}.${snaps} Set CARDSIGN_BROWSER to the browser's path, or ${advice}`);
}

export function findBrowser(wanted?: string): FoundBrowser {
  const rows = BROWSERS.filter(({name}) => wanted === undefined || name === wanted);
  if (process.env.CARDSIGN_BROWSER) return fromEnvironment(process.env.CARDSIGN_BROWSER, rows);
  return firstInstalled(rows) ?? install(rows);
}
