import {readFileSync, statSync} from 'node:fs';
import {join} from 'node:path';
import type {BrowserKind} from './browser/driver.ts';
import {KINDS} from './browser/kinds.ts';
import {DIST} from './build.ts';

/** The size of all the scripts that the built extension puts into every frame. */
export function injectedBytes(kind: BrowserKind): number {
  const folder = join(DIST, KINDS[kind].distFolder);
  const manifest: {content_scripts: {js: string[]}[]} = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  return manifest.content_scripts
    .flatMap(({js}) => js)
    .reduce((sum, file) => sum + statSync(join(folder, file)).size, 0);
}
