import {mkdir, mkdtemp, rm} from 'node:fs/promises';
import {tmpdir} from 'node:os';
import {join} from 'node:path';

/** Everything a browser and its host write, in one throwaway folder. */
export interface Profile {
  userDataDir: string;
  /** Pass it to `runCardsign` to act on this profile's config and software token. */
  env: {HOME: string; CARDSIGN_HOME: string; XDG_CONFIG_HOME: string; XDG_DATA_HOME: string; XDG_CACHE_HOME: string};
  remove(): Promise<void>;
}

export async function createProfile(): Promise<Profile> {
  const root = await mkdtemp(join(tmpdir(), 'cardsign-browser-'));
  const home = join(root, 'home');
  const userDataDir = join(root, 'profile');
  await Promise.all([mkdir(home), mkdir(userDataDir)]);
  return {
    userDataDir,
    env: {
      HOME: home,
      CARDSIGN_HOME: join(root, 'cardsign'),
      XDG_CONFIG_HOME: join(home, '.config'),
      XDG_DATA_HOME: join(home, '.local', 'share'),
      XDG_CACHE_HOME: join(home, '.cache'),
    },
    remove: () => rm(root, {recursive: true, force: true, maxRetries: 10}),
  };
}
