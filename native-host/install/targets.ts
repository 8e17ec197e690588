import {existsSync} from 'node:fs';
import {homedir} from 'node:os';
import {delimiter, dirname, join, resolve} from 'node:path';
import {CardsignError} from '../../core/errors.ts';
import {HOST_NAME} from '../../core/messages/host.ts';
import {cardsignHome} from '../home.ts';
import {BROWSERS, USER_MANIFEST_FOLDERS, type Browser, type BrowserName, type Family} from './browsers.ts';

export interface Scope {
  browser?: BrowserName;
  userDataDir?: string;
  system?: boolean;
}

/** One place where the host is registered. */
export interface Target {
  title: string;
  family: Family;
  /** Holds the manifest and the launcher. */
  folder: string;
  /** Windows finds the manifest through this key. */
  registryKey?: string;
  /** Whether to install here: the browser was named or found, or cannot be looked for. */
  wanted: boolean;
}

export function targetsOf(scope: Scope, platform: NodeJS.Platform = process.platform): Target[] {
  if (scope.userDataDir !== undefined) return [profileTarget(scope.userDataDir, scope.browser, platform)];

  const browsers: Browser[] = scope.browser ? [BROWSERS[scope.browser]] : Object.values(BROWSERS);
  return browsers.map((browser) => {
    const {title, family} = browser;
    if (platform === 'win32') return {title, family, wanted: true, ...windowsLocation(browser, scope)};

    const os = platform === 'darwin' ? 'darwin' : 'linux';
    if (scope.system) return {title, family, wanted: true, folder: browser[os].system};
    const folder = join(userFolder(browser[os].user), USER_MANIFEST_FOLDERS[family][os]);
    const wanted = scope.browser !== undefined || existsSync(dirname(folder)) || browser.programs.some(isInstalled);
    return {title, family, folder, wanted};
  });
}

function profileTarget(directory: string, name: BrowserName | undefined, platform: NodeJS.Platform): Target {
  const browser: Browser = BROWSERS[name ?? 'chromium'];
  if (directory === '') throw new CardsignError('invalid-argument', '--user-data-dir needs the name of a folder.');
  if (browser.family === 'firefox' || platform === 'win32') {
    const subject = platform === 'win32' ? 'A browser on Windows' : browser.title;
    throw new CardsignError(
      'invalid-argument',
      `${subject} does not look for hosts in a profile. Run the command without --user-data-dir.`,
    );
  }
  const folder = resolve(directory, USER_MANIFEST_FOLDERS.chromium.linux);
  return {title: browser.title, family: browser.family, folder, wanted: true};
}

function windowsLocation({registry}: Browser, {system}: Scope): Pick<Target, 'folder' | 'registryKey'> {
  const base = system ? join(process.env.ProgramFiles ?? 'C:\\Program Files', 'Cardsign') : cardsignHome();
  return {
    folder: join(base, 'hosts', registry.replaceAll('\\', '-')),
    registryKey: `${system ? 'HKLM' : 'HKCU'}\\Software\\${registry}\\NativeMessagingHosts\\${HOST_NAME}`,
  };
}

function userFolder(relative: string): string {
  const [first, ...rest] = relative.split('/');
  const configHome = process.env.XDG_CONFIG_HOME;
  return first === '.config' && configHome ? resolve(configHome, ...rest) : join(homedir(), relative);
}

function isInstalled(program: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(resolve(folder, program)));
}
