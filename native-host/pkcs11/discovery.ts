import {existsSync, realpathSync} from 'node:fs';
import {basename, delimiter, isAbsolute, resolve} from 'node:path';
import type {Config, ConfiguredModule} from '../config.ts';
import {KNOWN_MODULES} from './known-modules.ts';
import {registeredModules} from './p11-kit.ts';

export interface ModuleEntry {
  path: string;
  /** Given to C_Initialize in pReserved. */
  parameters?: string;
  /** The middleware's name, or else the path. */
  name: string;
  /** Lower is better. */
  rank: number;
  origin: ConfiguredModule['origin'] | 'environment' | 'discovery' | 'p11-kit';
}

type Found = Omit<ModuleEntry, 'name' | 'rank'>;

function discover({userModules}: Config): Found[] {
  const installed = KNOWN_MODULES.flatMap(({places}) => places[process.platform]?.find(existsSync) ?? []);
  return [
    ...installed.map((path): Found => ({path, origin: 'discovery'})),
    ...registeredModules(userModules).map((module): Found => ({...module, origin: 'p11-kit'})),
  ];
}

/** A path that does not exist stays in the list, so that it is reported as a problem. */
function canonical(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** A file's name without its extension and version. */
function stem(path: string): string {
  return basename(path).replace(/\..*/, '').toLowerCase();
}

function identify(found: Found): ModuleEntry {
  const index = KNOWN_MODULES.findIndex(({places}) =>
    places[process.platform]?.some((place) => stem(place) === stem(found.path)),
  );
  const known = KNOWN_MODULES[index];
  const chosen = found.origin === 'administrator' || found.origin === 'user';
  const rank = chosen ? -1 : known ? index : KNOWN_MODULES.length;
  return {...found, name: known?.name ?? found.path, rank};
}

function isExcluded({path, name}: ModuleEntry, exclusion: string): boolean {
  if (isAbsolute(exclusion)) return canonical(exclusion) === canonical(path);
  return exclusion.toLowerCase() === name.toLowerCase() || stem(exclusion) === stem(path);
}

function candidates(config: Config): Found[] {
  const listed = config.userModules ? process.env.CARDSIGN_MODULES?.split(delimiter).filter(Boolean) : undefined;
  if (listed) return listed.map((path) => ({path, origin: 'environment'}));
  return [...config.modules, ...(config.discovery ? discover(config) : [])];
}

/** The modules to load, each once, the best first. `CARDSIGN_MODULES` replaces discovery and configured modules. */
export function findModules(config: Config): ModuleEntry[] {
  return candidates(config)
    .map(identify)
    .filter((module) => !config.excludeModules.some((exclusion) => isExcluded(module, exclusion)))
    .map((module) => ({...module, path: canonical(module.path)}))
    .filter(
      (module, index, all) =>
        all.findIndex(({path, parameters}) => path === module.path && parameters === module.parameters) === index,
    )
    .sort((a, b) => a.rank - b.rank);
}
