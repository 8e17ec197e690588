import {mkdir, writeFile} from 'node:fs/promises';
import {join} from 'node:path';
import {vi} from 'vitest';
import {CHROME_EXTENSION_ID, FIREFOX_EXTENSION_ID} from '../../core/extension-ids.ts';
import type {BrowserKind} from './browser/index.ts';
import {findExecutable} from './browser/kinds.ts';
import type {Profile} from './browser/profile.ts';

async function forFirefox({env}: Profile, policy: object) {
  const folder = join(env.HOME, '.mozilla', 'managed-storage');
  await mkdir(folder, {recursive: true});
  const manifest = {name: FIREFOX_EXTENSION_ID, description: 'Test policy', type: 'storage', data: policy};
  await writeFile(join(folder, `${FIREFOX_EXTENSION_ID}.json`), JSON.stringify(manifest));
}

/** Chromium reads policy from /etc alone, so it is started with a private view of that folder. */
async function forChromium({env}: Profile, policy: object) {
  const etc = join(env.HOME, 'etc-chromium');
  await mkdir(join(etc, 'policies', 'managed'), {recursive: true});
  const managed = {'3rdparty': {extensions: {[CHROME_EXTENSION_ID]: policy}}};
  await writeFile(join(etc, 'policies', 'managed', 'cardsign.json'), JSON.stringify(managed));

  vi.unstubAllEnvs();
  const launcher = join(env.HOME, 'chromium-with-policy');
  const inside = `mount --bind "${etc}" /etc/chromium && exec "${findExecutable('chromium')}" "$@"`;
  await writeFile(launcher, `#!/bin/sh\nexec unshare -Urm sh -c '${inside}' sh "$@"\n`, {mode: 0o755});
  vi.stubEnv('CARDSIGN_CHROMIUM', launcher);
}

/** Sets the administrator's policy for the next browser that starts on this profile. The machine's is untouched. */
export function setManagedPolicy(kind: BrowserKind, profile: Profile, policy: object): Promise<void> {
  return {chromium: forChromium, firefox: forFirefox}[kind](profile, policy);
}
