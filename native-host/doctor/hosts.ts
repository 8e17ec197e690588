/** The link "host", and the tokens as a browser's host sees them. */
import {spawn} from 'node:child_process';
import {accessSync, constants, existsSync} from 'node:fs';
import {join} from 'node:path';
import {messageOf} from '../../core/errors.ts';
import {PROTOCOL_VERSION, type Inventory} from '../../core/messages/host.ts';
import {version} from '../../package.json';
import {launcherFor} from '../install/launcher.ts';
import {broken, ok, skipped, warning, type Finding} from './finding.ts';
import {HostSession} from './host-session.ts';
import {readSmallFile, type Registration} from './manifests.ts';

interface HostLink {
  host: Finding[];
  inventory: Inventory | {failure: string};
}

export async function checkHosts(registrations: Registration[]): Promise<HostLink> {
  const sessions: HostSession[] = [];
  let working: HostSession | undefined;

  async function check({title, launcher, reinstall}: Registration): Promise<Finding> {
    try {
      inspect(launcher);
      const session = HostSession.ofLauncher(launcher);
      sessions.push(session);
      const hello = await session.hello();
      if (hello.protocol !== PROTOCOL_VERSION)
        throw new Error(`It speaks protocol ${hello.protocol}, not ${PROTOCOL_VERSION}.`);
      working ??= session;
      const message = `${title} starts Cardsign ${hello.version}`;
      return hello.version === version ? ok(`${message}.`) : warning(`${message}, but this is ${version}.`, reinstall);
    } catch (error) {
      return broken(`${title} cannot start ${launcher}. ${messageOf(error)}`, reinstall);
    }
  }

  try {
    const host = await Promise.all(registrations.map(check));
    if (!working) {
      // The later links can still be checked, with the host that lies beside this command.
      working = new HostSession(spawn(process.execPath, [join(import.meta.dirname, 'host.js')]));
      sessions.push(working);
    }
    const inventory = await working.inventory().catch((error: unknown) => ({failure: messageOf(error)}));
    return {host: host.length > 0 ? host : [skipped('No manifest names a host.')], inventory};
  } finally {
    await Promise.all(sessions.map((session) => session.close()));
  }
}

/** A launcher that falls back on this terminal's PATH for Node would answer here, and fail under a browser. */
function inspect(launcher: string): void {
  if (!existsSync(launcher)) throw new Error('It does not exist.');
  try {
    accessSync(launcher, constants.X_OK);
  } catch (cause) {
    throw new Error('It is not executable.', {cause});
  }
  const form = launcherFor(process.platform);
  const node = launcher.endsWith(form.fileName) ? form.recordedNode(readSmallFile(launcher)) : undefined;
  if (node !== undefined && !existsSync(node)) throw new Error(`The Node that it names, ${node}, has gone.`);
}
