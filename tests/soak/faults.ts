/** The five faults. Each resolves to whether it found something to strike. */
import {waitFor} from '../support/browser/index.ts';
import {hostProcesses} from '../support/processes.ts';
import type {FaultName} from './plan.ts';
import type {Scene} from './scene.ts';

/** `needsHost`: the request starts the host, so a process that is not there yet is worth waiting for. */
type Fault = (scene: Scene, needsHost: boolean) => Promise<boolean>;

/** The ids of this browser's own processes that run `script`. */
export function running({browser}: Pick<Scene, 'browser'>, script = ''): number[] {
  return hostProcesses(browser.profile.env.CARDSIGN_HOME)
    .filter(({commandLine}) => commandLine.includes(script))
    .map(({pid}) => pid);
}

function kill(pid: number): boolean {
  try {
    return process.kill(pid, 'SIGKILL');
  } catch {
    return false; // It has ended by itself.
  }
}

function killing(script: string): Fault {
  return async (scene, needsHost) => {
    const strike = (): boolean => running(scene, script).filter(kill).length > 0;
    return needsHost ? waitFor(`${script} to run`, strike) : strike();
  };
}

export const STRIKE: Record<FaultName, Fault> = {
  background: ({browser}) => browser.stopBackground().then(() => true),
  host: killing('/host.js'),
  module: killing('/pkcs11-worker.js'),
  // Inserting pulls the card first.
  card: ({rig, card}) => rig.insert(card).then(() => true),
  navigation: ({tab, origin}) => tab.goto(`${origin}/?${crypto.randomUUID()}`).then(() => true),
};
