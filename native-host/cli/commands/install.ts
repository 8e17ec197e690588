import {statSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {CardsignError, messageOf} from '../../../core/errors.ts';
import {chosenHome} from '../../home.ts';
import {checkExtensionId} from '../../install/manifest.ts';
import {manifestPathOf, register} from '../../install/registration.ts';
import {targetsOf, type Scope} from '../../install/targets.ts';
import {listRemedy} from '../remedy.ts';
import {print, printFailure} from '../terminal.ts';

export async function install(scope: Scope, extensionIds: string[]): Promise<void> {
  const targets = targetsOf(scope).filter(({wanted}) => wanted);
  if (targets.length === 0) {
    explainSandboxes(scope);
    throw new CardsignError(
      'invalid-argument',
      'No browser was found that can use Cardsign. Start yours once, or name it with --browser.',
    );
  }
  const families = targets.map(({family}) => family);
  for (const id of extensionIds) checkExtensionId(id, families);

  // The build puts every chunk of the command beside host.js.
  const host = join(import.meta.dirname, 'host.js');
  const launch = {node: process.execPath, host, home: scope.system ? undefined : chosenHome()};
  // An administrator's strict umask would hide new folders from everyone else's browser.
  if (scope.system) process.umask(0o022);
  for (const target of targets) {
    try {
      await register(target, launch, extensionIds);
      print(`Registered with ${target.title}: ${manifestPathOf(target)}`);
    } catch (error) {
      const hint = scope.system ? ' (--system needs administrator rights)' : '';
      printFailure(`Cannot register with ${target.title}${hint}: ${messageOf(error)}`);
    }
  }

  explainSandboxes(scope);
  if (scope.system && process.platform !== 'win32') {
    for (const path of [launch.node, host].filter((path) => !isOpenToAll(path))) {
      print(`Other users cannot read ${path}, so their browsers cannot start the host. Move it and install again.`);
    }
  } else if (process.env.SUDO_USER && process.getuid?.() === 0) {
    print('This ran as root. Run it without sudo for your own browsers, or add --system for everyone.');
  }
}

function explainSandboxes(scope: Scope): void {
  for (const {title, sandbox} of targetsOf({...scope, system: false})) {
    if (!sandbox) continue;
    if (scope.system && sandbox.kind === 'Flatpak') {
      print(`${title} does not see what is installed for all users. Each of its users runs "cardsign install".`);
    } else if (sandbox.access !== 'open') {
      for (const line of ['', `${title} needs your attention.`, ...listRemedy(sandbox.remedy)]) print(line);
    }
  }
}

/** Whether anyone may read the file, and pass through each folder above it. */
function isOpenToAll(path: string, permission = 0o004): boolean {
  if ((statSync(path).mode & permission) === 0) return false;
  return dirname(path) === path || isOpenToAll(dirname(path), 0o001);
}
