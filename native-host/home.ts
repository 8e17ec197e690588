import {homedir} from 'node:os';
import {join, resolve} from 'node:path';

// XDG_CONFIG_HOME is left out on purpose: a shell and a browser often disagree on it, and would see two tokens.
const DEFAULT_HOMES: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['Library', 'Application Support', 'Cardsign'],
  win32: ['AppData', 'Local', 'Cardsign'],
};

/** The folder that CARDSIGN_HOME names, if it names one. */
export function chosenHome(): string | undefined {
  const home = process.env.CARDSIGN_HOME;
  return home ? resolve(home) : undefined;
}

/** The folder of the configuration and the software token. It may not exist yet. */
export function cardsignHome(): string {
  return chosenHome() ?? join(homedir(), ...(DEFAULT_HOMES[process.platform] ?? ['.config', 'cardsign']));
}

/** The folder of the administrator's configuration. CARDSIGN_HOME does not move it. */
export function systemConfigFolder(): string {
  // Not ProgramData, where any user may create a folder and so choose the modules that other users load.
  if (process.platform === 'win32') return join(process.env.ProgramFiles ?? 'C:\\Program Files', 'Cardsign');
  return process.platform === 'darwin' ? '/Library/Application Support/Cardsign' : '/etc/cardsign';
}
