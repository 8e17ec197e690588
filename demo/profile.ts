/** One temporary folder that holds all the demo writes: a home, the browser's profile and the software token. */
import {spawnSync} from 'node:child_process';
import {mkdir, mkdtemp, rm, writeFile} from 'node:fs/promises';
import {homedir, tmpdir} from 'node:os';
import path from 'node:path';
import {fileURLToPath} from 'node:url';
import {TEST_PIN, type TestCredential} from './credential.ts';

export interface Profile {
  home: string;
  userDataDir: string;
  /** For the browser and the command. The host inherits it from the browser. */
  env: NodeJS.ProcessEnv;
}

/** A path under dist/, seen from the built dist/demo/main.js. */
export function builtPath(name: string): string {
  return path.join(path.dirname(fileURLToPath(import.meta.url)), '..', name);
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
  return {home, userDataDir: path.join(home, 'profile'), env};
}

function cardsign({env}: Profile, args: string[], input = ''): void {
  const run = spawnSync(process.execPath, [builtPath('cli/cardsign.js'), ...args], {env, input, encoding: 'utf8'});
  if (run.status !== 0)
    throw new Error(`"cardsign ${args.join(' ')}" failed: ${run.error?.message ?? run.stderr.trim()}`);
}

/** Imports the credential and registers the host, with the commands that a person would use. */
export async function prepareProfile(profile: Profile, browser: string, credential: TestCredential): Promise<void> {
  const file = path.join(profile.home, 'test-credential.p12');
  await writeFile(file, credential.pkcs12);
  await mkdir(profile.userDataDir);
  cardsign(profile, ['import', file], `${credential.password}\n${TEST_PIN}\n`);
  // Firefox looks for hosts under HOME, whatever the profile.
  const place = browser === 'firefox' ? [] : ['--user-data-dir', profile.userDataDir];
  cardsign(profile, ['install', '--browser', browser, ...place]);
}

export async function removeProfile({home}: Profile): Promise<void> {
  // A browser's child processes may still be writing as they end.
  await rm(home, {recursive: true, force: true, maxRetries: 10});
}
