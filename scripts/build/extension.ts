import {existsSync} from 'node:fs';
import {cp, readdir, rm, writeFile} from 'node:fs/promises';
import {join} from 'node:path';
import {build} from 'vite';
import {buildLocales} from './locales.ts';
import {MANIFESTS} from './manifest.ts';
import {copyPdfjsAssets} from './pdfjs.ts';
import {ROOT} from './root.ts';
import {buildScript, TARGET} from './script.ts';

const EXTENSION = join(ROOT, 'extension');

/** Content scripts cannot be modules, so each script is bundled alone. */
const SCRIPTS = {
  'page.js': 'content/page/main.ts',
  'bridge.js': 'content/bridge/main.ts',
  'background.js': 'background/main.ts',
};

async function buildPages(outDir: string): Promise<void> {
  const folders = await readdir(EXTENSION);
  const input = folders.map((folder) => join(EXTENSION, folder, 'index.html')).filter((page) => existsSync(page));
  await build({
    configFile: false,
    logLevel: 'warn',
    root: EXTENSION,
    build: {
      outDir,
      emptyOutDir: false,
      target: TARGET,
      modulePreload: {polyfill: false},
      license: {fileName: 'licenses/pages.md'},
      // The pages' policy forbids data: URLs.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 4096,
      rolldownOptions: {input},
    },
  });
}

export async function buildExtensions(dist: string): Promise<void> {
  const common = join(dist, 'extension');
  await rm(common, {recursive: true, force: true});
  await buildPages(common);
  for (const [fileName, entry] of Object.entries(SCRIPTS)) await buildScript(common, fileName, entry);
  await buildLocales(join(EXTENSION, '_locales'), join(common, '_locales'));
  await copyPdfjsAssets(join(common, 'pdfjs'));
  await cp(join(EXTENSION, 'icons'), join(common, 'icons'), {recursive: true});
  await cp(join(ROOT, 'LICENSE'), join(common, 'LICENSE'));
  await cp(join(ROOT, 'background', 'sites', 'policy-schema.json'), join(common, 'policy-schema.json'));

  for (const [browser, manifest] of Object.entries(MANIFESTS)) {
    const folder = join(dist, browser);
    await rm(folder, {recursive: true, force: true});
    await cp(common, folder, {recursive: true});
    await writeFile(join(folder, 'manifest.json'), JSON.stringify(manifest, null, 2));
  }
  await rm(common, {recursive: true});
}
