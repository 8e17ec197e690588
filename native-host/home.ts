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
