import {rm} from 'node:fs/promises';
import {join} from 'node:path';
import {ROOT} from './root.ts';

/** By the name of each file that `exports` gives as `types`. */
const ENTRIES = {index: 'sdk/browser/index.ts', verify: 'sdk/verify/index.ts'};

/** Bundles the declarations, so that they name neither a source file nor a library that a site has not installed. */
export async function buildTypes(dist: string): Promise<void> {
  // Loading the compiler takes longer than building most other parts.
  const [{build}, {dts}] = await Promise.all([import('rolldown'), import('rolldown-plugin-dts')]);
  const dir = join(dist, 'types');
  await rm(dir, {recursive: true, force: true});
  await build({
    cwd: ROOT,
    input: ENTRIES,
    external: (id) => /^(?!\.|\/|\w:[\\/])/.test(id) && !Object.values(ENTRIES).includes(id),
    treeshake: {moduleSideEffects: (_id, isExternal) => !isExternal},
    checks: {bundlerTimings: false},
    plugins: [
      dts({cwd: ROOT, emitDtsOnly: true, sideEffects: true, compilerOptions: {noCheck: true, incremental: false}}),
    ],
    output: {dir},
  });
}
