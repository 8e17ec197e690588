/** p11-kit's registry of modules, as pkcs11.conf(5) describes it. Its proxy would put them all in one process. */
import {existsSync, readdirSync, readFileSync} from 'node:fs';
import {homedir} from 'node:os';
import {join, resolve} from 'node:path';
import {P11_KIT_MODULE_FOLDERS} from './known-modules.ts';

const PROGRAM = 'cardsign';
const SYSTEM_FOLDERS = ['/usr/share/p11-kit', '/usr/local/share/p11-kit', '/opt/homebrew/share/p11-kit', '/etc/pkcs11'];

type Settings = Partial<Record<string, string>>;

/** A registry that is missing or unreadable names nothing. */
function orNothing<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function readSettings(path: string): Settings {
  const lines = orNothing(() => [...readFileSync(path, 'utf8').matchAll(/^[ \t]*([\w-]+)[ \t]*:(.*)$/gm)]);
  return Object.fromEntries(lines.map(([, name = '', value = '']) => [name, value.trim()]));
}

function isWanted(settings: Settings): boolean {
  const namesUs = (list: string): boolean => list.split(/[\s,]+/).includes(PROGRAM);
  if (settings['trust-policy'] === 'yes' || namesUs(settings['disable-in'] ?? '')) return false;
  return namesUs(settings['enable-in'] ?? PROGRAM);
}

function defaultFolders(withUser: boolean): string[] {
  if (process.platform === 'win32') return [];
  const allowed = withUser && readSettings('/etc/pkcs11/pkcs11.conf')['user-config'] !== 'none';
  return [...SYSTEM_FOLDERS, ...(allowed ? [join(homedir(), '.config', 'pkcs11')] : [])];
}

/** The registered modules that exist. A later folder's file overrides the settings of one with the same name. */
export function registeredModules(withUser: boolean): {path: string; parameters?: string}[] {
  const registry = new Map<string, Settings>();
  for (const folder of defaultFolders(withUser).map((parent) => join(parent, 'modules'))) {
    for (const file of orNothing(() => readdirSync(folder).sort()).filter((name) => name.endsWith('.module'))) {
      registry.set(file, {...registry.get(file), ...readSettings(join(folder, file))});
    }
  }
  return [...registry.values()].filter(isWanted).flatMap(({module, 'x-init-reserved': parameters}) => {
    const path = module && P11_KIT_MODULE_FOLDERS.map((folder) => resolve(folder, module)).find(existsSync);
    return path ? {path, ...(parameters && {parameters})} : [];
  });
}
