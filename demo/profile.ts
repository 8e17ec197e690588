/** One temporary folder that holds all the demo writes: a home, the browser's profile and the software token. */
import {mkdir, mkdtemp, rm} from 'node:fs/promises';
import {homedir, tmpdir} from 'node:os';
import path from 'node:path';

export interface Profile {
  home: string;
  userDataDir: string;
  /** For the browser and the command. The host inherits it from the browser. */
  env: NodeJS.ProcessEnv;
}

export async function createProfile({realCards}: {realCards: boolean}): Promise<Profile> {
  const home = await mkdtemp(path.join(tmpdir(), 'cardsign-demo-'));
  const env = {
    ...process.env,
    HOME: home,
    XDG_CONFIG_HOME: path.join(home, '.config'),
    XDG_CACHE_HOME: path.join(home, '.cache'),
    XDG_DATA_HOME: path.join(home, '.local', 'share'),
    // X11 looks for its cookie under HOME unless told otherwise.
    XAUTHORITY: process.env.XAUTHORITY ?? path.join(homedir(), '.Xauthority'),
    CARDSIGN_HOME: path.join(home, 'cardsign'),
    ...(realCards ? {} : {CARDSIGN_MODULES: ''}),
  };
  const userDataDir = path.join(home, 'profile');
  await mkdir(userDataDir);
  return {home, userDataDir, env};
}

export async function removeProfile({home}: Profile): Promise<void> {
  // A browser's child processes may still be writing as they end.
  await rm(home, {recursive: true, force: true, maxRetries: 10});
}
