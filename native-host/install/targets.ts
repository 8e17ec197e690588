import {existsSync, readdirSync} from 'node:fs';
import {homedir} from 'node:os';
import {basename, dirname, join, resolve} from 'node:path';
import {CardsignError} from '../../core/errors.ts';
import {HOST_NAME} from '../../core/messages/host.ts';
import {cardsignHome} from '../home.ts';
import {BROWSERS, FIREFOX_LIB64, USER_MANIFEST_FOLDERS, type BrowserName} from './browsers.ts';
import type {Browser, Family} from './browsers.ts';
import {isInstalled} from './programs.ts';
import {flatpakManifestFolder, flatpakOf, snapOf, type Sandbox} from './sandboxes.ts';

export interface Scope {
  browser?: BrowserName;
  userDataDir?: string;
  system?: boolean;
}

/** One place where one browser looks for the host. Several browsers may share a place. */
export interface Target {
  browser: BrowserName;
  title: string;
  family: Family;
  /** Holds the manifest and the launcher. */
  folder: string;
  /** Windows finds the manifest through this key. */
  registryKey?: string;
  /** Whether this computer shows signs of the browser. */
  found: boolean;
  /** Whether to install here: the browser was named or found, or may be added without the person's doing. */
  wanted: boolean;
  sandbox?: Sandbox;
}

type Place = Omit<Target, 'browser' | 'title' | 'family'>;

export function targetsOf(scope: Scope, platform: NodeJS.Platform = process.platform): Target[] {
  const isProfile = scope.userDataDir !== undefined;
  const all = isProfile ? ['chromium' as const] : (Object.keys(BROWSERS) as BrowserName[]);
  return (scope.browser ? [scope.browser] : all).flatMap((name) => {
    const browser: Browser = BROWSERS[name];
    return placesOf(browser, scope, platform).map((place) => ({
      browser: name,
      title: place.sandbox ? `${browser.title} (${place.sandbox.kind})` : browser.title,
      family: browser.family,
      ...place,
    }));
  });
}

function placesOf(browser: Browser, scope: Scope, platform: NodeJS.Platform): Place[] {
  if (scope.userDataDir !== undefined) return [profilePlace(browser, scope.userDataDir, platform)];
  if (platform === 'win32') return [windowsPlace(browser, scope)];

  const os = platform === 'darwin' ? 'darwin' : 'linux';
  const folder = join(userFolder(browser[os].user), USER_MANIFEST_FOLDERS[browser.family][os]);
  const snap = os === 'linux' ? snapOf(browser) : undefined;
  // A Snap puts a program of the usual name on the PATH, so only a used profile shows a second copy.
  const found = snap ? holdsProfile(folder) : existsSync(dirname(folder)) || browser.programs.some(isInstalled);
  if (scope.system) return systemFolders(browser, os).map((folder) => ({folder, found, wanted: true}));

  const places: Place[] = [{folder, found, wanted: found || scope.browser !== undefined}];
  if (snap) places.push({folder, found: true, wanted: snap.access === 'portal', sandbox: snap});
  const flatpak = os === 'linux' ? flatpakOf(browser) : undefined;
  if (flatpak) places.push({folder: flatpakManifestFolder(browser), found: true, wanted: true, sandbox: flatpak});
  return places;
}

function systemFolders(browser: Browser, os: 'darwin' | 'linux'): string[] {
  const {system} = browser[os];
  const inLib64 = os === 'linux' && browser.family === 'firefox' && existsSync(FIREFOX_LIB64);
  return inLib64 ? [system, join(FIREFOX_LIB64, basename(system))] : [system];
}

function profilePlace(browser: Browser, directory: string, platform: NodeJS.Platform): Place {
  if (directory === '') throw new CardsignError('invalid-argument', '--user-data-dir needs the name of a folder.');
  if (browser.family === 'firefox' || platform === 'win32') {
    const subject = platform === 'win32' ? 'A browser on Windows' : browser.title;
    throw new CardsignError(
      'invalid-argument',
      `${subject} does not look for hosts in a profile. Run the command without --user-data-dir.`,
    );
  }
  return {folder: resolve(directory, USER_MANIFEST_FOLDERS.chromium.linux), found: true, wanted: true};
}

function windowsPlace({registry, windows}: Browser, {system}: Scope): Place {
  const base = system ? join(process.env.ProgramFiles ?? 'C:\\Program Files', 'Cardsign') : cardsignHome();
  return {
    folder: join(base, 'hosts', registry.replaceAll('\\', '-')),
    registryKey: `${system ? 'HKLM' : 'HKCU'}\\Software\\${registry}\\NativeMessagingHosts\\${HOST_NAME}`,
    found: existsSync(join(homedir(), windows)),
    wanted: true,
  };
}

function userFolder(relative: string): string {
  const [first, ...rest] = relative.split('/');
  const configHome = process.env.XDG_CONFIG_HOME;
  return first === '.config' && configHome ? resolve(configHome, ...rest) : join(homedir(), relative);
}

function holdsProfile(manifestFolder: string): boolean {
  const parent = dirname(manifestFolder);
  return existsSync(parent) && readdirSync(parent).some((name) => name !== basename(manifestFolder));
}
