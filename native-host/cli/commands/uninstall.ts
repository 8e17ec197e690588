import {existsSync} from 'node:fs';
import {messageOf} from '../../../core/errors.ts';
import {manifestPathOf, unregister} from '../../install/registration.ts';
import {targetsOf, type Scope} from '../../install/targets.ts';
import {tokenPath} from '../../software-token/token-file.ts';
import {print, printFailure} from '../terminal.ts';

export async function uninstall(scope: Scope): Promise<void> {
  let found = false;
  for (const target of targetsOf(scope)) {
    try {
      if (!(await unregister(target))) continue;
      print(`Removed from ${target.title}: ${manifestPathOf(target)}`);
    } catch (error) {
      printFailure(`Cannot remove from ${target.title}: ${messageOf(error)}`);
    }
    found = true;
  }
  if (!found) print('The host was not registered, so there was nothing to remove.');
  if (existsSync(tokenPath())) print(`Your keys are kept in ${tokenPath()}`);
}
