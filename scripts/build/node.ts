import {chmod, cp, writeFile} from 'node:fs/promises';
import {join} from 'node:path';
import {build} from 'vite';
import {ROOT} from './root.ts';
import {buildScript} from './script.ts';

/** Libraries are bundled, since one file loads faster than many, except these, which find files of their own. */
const EXTERNAL = ['koffi', 'puppeteer-core'];

export async function buildForNode(
  outDir: string,
  entries: Record<string, string>,
  type: 'module' | 'commonjs' = 'module',
): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    root: ROOT,
    ssr: {noExternal: true, external: EXTERNAL},
    build: {
      ssr: true,
      outDir,
      emptyOutDir: true,
      target: 'node20',
      license: {fileName: 'THIRD-PARTY.md'},
      rolldownOptions: {
        input: Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, join(ROOT, entry)])),
        output: {format: type, entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js'},
      },
    },
  });
  // The folder then runs wherever it is copied.
  await writeFile(join(outDir, 'package.json'), `{"type": "${type}"}\n`);
}

/** As CommonJS, which Node starts sooner: a person waits for the host and then for the module's process. */
export async function buildCommand(dist: string): Promise<void> {
  const entries = {
    cardsign: 'native-host/cli/main.ts',
    host: 'native-host/host.ts',
    'pkcs11-worker': 'native-host/pkcs11/worker.ts',
  };
  await buildForNode(join(dist, 'cli'), entries, 'commonjs');
  await chmod(join(dist, 'cli', 'cardsign.js'), 0o755);
}

export async function buildDemo(dist: string): Promise<void> {
  await buildForNode(join(dist, 'demo'), {main: 'demo/main.ts'});
  await cp(join(ROOT, 'demo', 'site'), join(dist, 'demo', 'site'), {recursive: true});
  await buildScript(join(dist, 'demo', 'site'), 'jose.js', 'demo/jose.ts', 'es');
  await buildScript(join(dist, 'demo', 'site'), 'cardsign.js', 'sdk/browser/index.ts', 'es');
}
