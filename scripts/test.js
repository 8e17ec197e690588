// `npm test`: from a fresh clone to every check. Arguments go to vitest.
import {join} from 'node:path';
import {ensureDependencies} from './setup/dependencies.js';
import {npm} from './setup/run.js';
import {ensureTestTools} from './setup/system-packages.js';

const firefoxBuild = join(process.env['CARDSIGN_DIST'] ?? 'dist', 'firefox');
// Otherwise web-ext asks the registry for a newer version of itself.
process.env['NO_UPDATE_NOTIFIER'] = '1';

try {
  ensureDependencies();
  ensureTestTools();
  npm('run', 'build');
  npm('run', 'lint');
  npm('run', 'typecheck');
  npm('exec', '--no', '--', 'web-ext', 'lint', '--no-config-discovery', '--source-dir', firefoxBuild);
  npm('exec', '--no', '--', 'vitest', 'run', ...process.argv.slice(2));
} catch (error) {
  console.error(`\n${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
