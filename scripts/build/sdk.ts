import {join} from 'node:path';
import {buildScript} from './script.ts';

export async function buildSdk(dist: string): Promise<void> {
  await buildScript(join(dist, 'sdk'), 'worker.js', 'content/worker/main.ts');
}
