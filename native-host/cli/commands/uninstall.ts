import {existsSync} from 'node:fs';
import {messageOf} from '../../../core/errors.ts';
import {manifestPathOf, unregister} from '../../install/registration.ts';
import {targetsOf, type Scope, type Target} from '../../install/targets.ts';
import {tokenPath} from '../../software-token/token-file.ts';
import {print, printFailure} from '../terminal.ts';

export async function uninstall(scope: Scope): Promise<void> {
  let found = false;
  for (const target of targetsOf(scope)) {
    try {
      if (!(await unregister(target))) continue;
      print(`Removed from ${target.title}: ${manifestPathOf(target)}`);
      explainSharing(target, scope);
    } catch (error) {
      const hint = scope.system ? ' (--system needs administrator rights)' : '';
      printFailure(`Cannot remove from ${target.title}${hint}: ${messageOf(error)}`);
    }
    found = true;
  }
  if (!found) print('The host was not registered, so there was nothing to remove.');
  if (!scope.system && scope.userDataDir === undefined) {
    const remains = targetsOf({...scope, system: true}).some((target) => existsSync(manifestPathOf(target)));
    if (remains) print('It is still registered for all users. "cardsign uninstall --system" removes that.');
  }
  if (existsSync(tokenPath())) print(`Your keys are kept in ${tokenPath()}`);
}

function explainSharing(target: Target, scope: Scope): void {
  const system = scope.system ? ' --system' : '';
  for (const other of targetsOf({system: scope.system})) {
    if (other.browser === target.browser || other.folder !== target.folder) continue;
    const undo = scope.browser ? ` To undo this: cardsign install --browser ${other.browser}${system}` : '';
    print(`Removed from ${other.title} too, which reads the same file.${undo}`);
  }
}
