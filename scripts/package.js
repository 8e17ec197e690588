// `npm run package`. Plain JavaScript, because it runs before anything is installed.
import {ensureDependencies} from './setup/dependencies.js';

ensureDependencies();

const {tsImport} = await import('tsx/esm/api');
await tsImport('./package/main.ts', import.meta.url);
