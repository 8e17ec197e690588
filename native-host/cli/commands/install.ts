import {join} from 'node:path';
import {CardsignError, messageOf} from '../../../core/errors.ts';
import {chosenHome} from '../../home.ts';
import {checkExtensionId} from '../../install/manifest.ts';
import {manifestPathOf, register} from '../../install/registration.ts';
import {targetsOf, type Scope} from '../../install/targets.ts';
import {print, printFailure} from '../terminal.ts';

export async function install(scope: Scope, extensionIds: string[]): Promise<void> {
  const targets = targetsOf(scope).filter(({wanted}) => wanted);
  if (targets.length === 0) {
    throw new CardsignError('invalid-argument', 'No browser was found. Start yours once, or name it with --browser.');
  }
  const families = targets.map(({family}) => family);
  for (const id of extensionIds) checkExtensionId(id, families);

  // The build puts every chunk of the command beside host.js.
  const host = join(import.meta.dirname, 'host.js');
  const launch = {node: process.execPath, host, home: scope.system ? undefined : chosenHome()};
  for (const target of targets) {
    try {
      await register(target, launch, extensionIds);
      print(`Registered with ${target.title}: ${manifestPathOf(target)}`);
    } catch (error) {
      const hint = scope.system ? ' (--system needs administrator rights)' : '';
      printFailure(`Cannot register with ${target.title}${hint}: ${messageOf(error)}`);
    }
  }
}
