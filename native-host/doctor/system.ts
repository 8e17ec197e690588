/** The commands that mend things on this kind of computer. */
import {existsSync} from 'node:fs';
import {homedir} from 'node:os';
import {join, sep} from 'node:path';
import {isInstalled} from '../install/programs.ts';
import type {Remedy} from '../install/sandboxes.ts';
import {remedy} from './finding.ts';

type Need = 'browser' | 'service' | 'driver' | 'module';

const PACKAGE_MANAGERS: Record<string, {install: string} & Record<Need, string>> = {
  'apt-get': {
    install: 'apt-get install',
    browser: 'chromium',
    service: 'pcscd libpcsclite1',
    driver: 'libccid',
    module: 'opensc',
  },
  dnf: {install: 'dnf install', browser: 'firefox', service: 'pcsc-lite', driver: 'pcsc-lite-ccid', module: 'opensc'},
  pacman: {install: 'pacman -S', browser: 'firefox', service: 'pcsclite', driver: 'ccid', module: 'opensc'},
  zypper: {
    install: 'zypper install',
    browser: 'MozillaFirefox',
    service: 'pcsc-lite',
    driver: 'pcsc-ccid',
    module: 'opensc',
  },
};

const OTHER_PACKAGES: Partial<Record<NodeJS.Platform, Partial<Record<Need, string>>>> = {
  darwin: {browser: 'brew install --cask firefox', module: 'brew install --cask opensc'},
  win32: {browser: 'winget install Mozilla.Firefox', module: 'winget install OpenSC.OpenSC'},
};

/** Empty where the system brings the thing along, or its package manager is not known. */
export function installCommands(need: Need): string[] {
  if (process.platform !== 'linux') return [OTHER_PACKAGES[process.platform]?.[need] ?? []].flat();
  const managers = Object.entries(PACKAGE_MANAGERS);
  const [, manager] =
    managers.find(([name]) => isInstalled(name)) ?? managers.find(([name]) => existsSync(`/usr/bin/${name}`)) ?? [];
  return manager ? [`sudo ${manager.install} ${manager[need]}`] : [];
}

export function serviceRemedy(action: 'install' | 'start' | 'restart'): Remedy {
  if (process.platform === 'win32') {
    return remedy(
      'Plug the reader in: Windows starts the service then. If it does not, run this in a Command Prompt as administrator:',
      ...(action === 'restart' ? ['net stop SCardSvr'] : ['sc.exe config SCardSvr start= demand']),
      'net start SCardSvr',
    );
  }
  if (process.platform === 'darwin') {
    return remedy('Restart the service, then plug the reader in again:', 'sudo killall com.apple.ctkpcscd');
  }
  const systemd = existsSync('/run/systemd/system') || isInstalled('systemctl');
  if (action === 'restart') {
    return remedy('Restart the service:', systemd ? 'sudo systemctl restart pcscd' : 'sudo service pcscd restart');
  }
  const start = systemd ? 'sudo systemctl enable --now pcscd.socket' : 'sudo service pcscd start';
  return action === 'start' && ['/usr/sbin/pcscd', 'pcscd'].some(isInstalled)
    ? remedy('Start the service:', start)
    : remedy('Install pcsc-lite and start it:', ...installCommands('service'), ...installCommands('driver'), start);
}

/** What the person's shell calls their home folder. */
export const HOME_VARIABLE = process.platform === 'win32' ? '%USERPROFILE%' : '$HOME';

/** A path as one word of a command. The home folder is left to the shell, since it names the person. */
export function quotePath(path: string): string {
  const inHome = path.startsWith(homedir() + sep);
  const rest = inHome ? path.slice(homedir().length) : path;
  return `"${inHome ? HOME_VARIABLE : ''}${process.platform === 'win32' ? rest : rest.replace(/["$`\\]/g, '\\$&')}"`;
}

/** The build puts every chunk of the command in one folder. */
export const COMMAND_SCRIPT = join(import.meta.dirname, 'cardsign.js');

/** This command as it can be typed here. sudo has a PATH of its own, so it gets full paths. */
export function cardsignCommand(parameters: string, asAdministrator = false): string {
  const sudo = asAdministrator && process.platform !== 'win32';
  if (!sudo && ['cardsign', 'cardsign.cmd'].some(isInstalled)) return `cardsign ${parameters}`;
  return `${sudo ? 'sudo ' : ''}${quotePath(process.execPath)} ${quotePath(COMMAND_SCRIPT)} ${parameters}`;
}
