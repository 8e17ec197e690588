// `npm start`. Plain JavaScript, because it runs before anything is installed.
import {spawnSync} from 'node:child_process';
import path from 'node:path';
import {pathToFileURL} from 'node:url';
import {ensureDependencies} from './setup/dependencies.js';

const root = path.resolve(import.meta.dirname, '..');
const command = path.resolve(root, process.env.CARDSIGN_DIST ?? 'dist', 'cli/cardsign.js');

ensureDependencies();

const build = spawnSync(process.execPath, ['--import', 'tsx', 'scripts/build/main.ts'], {cwd: root, stdio: 'inherit'});
if (build.status !== 0) process.exit(build.status ?? 1);

// In this process, so that a signal sent to `npm start` reaches the demo and it can clean up.
process.argv.splice(1, 1, command, 'demo');
await import(pathToFileURL(command).href);
