import {homedir} from 'node:os';
import {join} from 'node:path';

export interface Place {
  /** The installer's alone: it is replaced and removed whole. Keys and configuration are never in it. */
  folder: string;
  /** Where the `cardsign` command is linked. */
  link?: string;
  /** The entry in Windows' list of installed apps. */
  appKey?: string;
}

const APP_KEY = 'Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\Cardsign';
const USER_LINK = join(homedir(), '.local/bin/cardsign');
const SYSTEM_LINK = '/usr/local/bin/cardsign';

const PLACES: Partial<Record<NodeJS.Platform, {user: Place; system: Place}>> = {
  linux: {
    user: {folder: join(homedir(), '.local/lib/cardsign'), link: USER_LINK},
    system: {folder: '/opt/cardsign', link: SYSTEM_LINK},
  },
  darwin: {
    user: {folder: join(homedir(), 'Library/Application Support/Cardsign Host'), link: USER_LINK},
    system: {folder: '/Library/Application Support/Cardsign Host', link: SYSTEM_LINK},
  },
  win32: {
    user: {folder: join(homedir(), 'AppData/Local/Programs/Cardsign Host'), appKey: `HKCU\\${APP_KEY}`},
    system: {
      folder: join(process.env.ProgramFiles ?? 'C:\\Program Files', 'Cardsign Host'),
      appKey: `HKLM\\${APP_KEY}`,
    },
  },
};

export function placeOf(system: boolean): Place {
  const places = PLACES[process.platform];
  if (!places) throw new Error(`There is no installer for ${process.platform}.`);
  return system ? places.system : places.user;
}
