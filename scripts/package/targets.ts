import {join} from 'node:path';
import {version} from '../../package.json';
import {MANIFESTS} from '../build/manifest.ts';
import {makeArchive} from './archive.ts';
import {COMPRESSORS} from './compress.ts';
import {makeDeb} from './deb.ts';
import type {Job} from './job.ts';
import {PLATFORMS, titleOf} from './platforms.ts';

/** Each makes one file in the job's `out`, and gives its name. */
export const TARGETS = new Map<string, (job: Job) => Promise<string>>();

for (const browser of Object.keys(MANIFESTS)) TARGETS.set(browser, (job) => makeExtensionZip(browser, job));
for (const platform of PLATFORMS) {
  const architecture = platform.debianArchitecture;
  TARGETS.set(titleOf(platform), (job) => makeArchive(platform, job));
  if (architecture) TARGETS.set(`deb-${architecture}`, (job) => makeDeb(platform, architecture, job));
}

async function makeExtensionZip(browser: string, {dist, out, fast}: Job): Promise<string> {
  const name = `cardsign-${version}-${browser}.zip`;
  await COMPRESSORS['.zip'](join(dist, browser), join(out, name), fast);
  return name;
}
