import {basename, join} from 'node:path';
import {build} from 'vite';
import {ROOT} from './root.ts';

export const TARGET = ['chrome148', 'firefox140'];

/** One self-contained file for a browser. As `iife` it has no exports, and loads as a module or as a classic script. */
export async function buildScript(
  outDir: string,
  fileName: string,
  entry: string,
  format: 'iife' | 'es' = 'iife',
): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    root: ROOT,
    build: {
      outDir,
      emptyOutDir: false,
      target: TARGET,
      modulePreload: false,
      license: {fileName: `licenses/${basename(fileName, '.js')}.md`},
      chunkSizeWarningLimit: 4096,
      rolldownOptions: {
        input: join(ROOT, entry),
        preserveEntrySignatures: format === 'es' && 'strict',
        // Only Vite's preloader, which a single file never needs, asks for it.
        transform: {define: format === 'iife' ? {'import.meta': '{}'} : {}},
        output: {format, entryFileNames: fileName},
      },
    },
  });
}
