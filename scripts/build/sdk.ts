import {join} from 'node:path';
import {buildForNode} from './node.ts';
import {buildScript} from './script.ts';

export async function buildSdk(dist: string): Promise<void> {
  await buildScript(join(dist, 'sdk'), 'worker.js', 'content/worker/main.ts');
  await buildScript(join(dist, 'sdk'), 'index.js', 'sdk/browser/index.ts', 'es');
  await buildForNode(join(dist, 'verify'), {index: 'sdk/verify/index.ts'});
}
