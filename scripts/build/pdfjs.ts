import {cp} from 'node:fs/promises';
import {join} from 'node:path';
import {ROOT} from './root.ts';

/** What pdf.js loads as it runs, with the licences. Its script sandbox is left out, so no PDF's script can run. */
const ASSETS = {
  'worker.js': 'legacy/build/pdf.worker.min.mjs',
  cmaps: 'cmaps',
  iccs: 'iccs',
  standard_fonts: 'standard_fonts',
  wasm: 'wasm',
  LICENSE: 'LICENSE',
};

export async function copyPdfjsAssets(outDir: string): Promise<void> {
  for (const [name, source] of Object.entries(ASSETS)) {
    await cp(join(ROOT, 'node_modules', 'pdfjs-dist', source), join(outDir, name), {
      recursive: true,
      // Every browser that the manifest allows has WebAssembly.
      filter: (path) => !path.endsWith('_nowasm_fallback.js'),
    });
  }
}
