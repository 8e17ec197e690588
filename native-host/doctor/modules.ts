/** The link "module": PKCS#11 modules, and the files that say which to load. */
import type {Inventory, ProviderProblem} from '../../core/messages/host.ts';
import type {ModuleEntry} from '../pkcs11/discovery.ts';
import {createSoftwareTokenProvider} from '../software-token/provider.ts';
import {loadSetup} from '../tokens/setup.ts';
import {holdKeys} from './cards.ts';
import {broken, excusedIf, ok, remedy, type Finding} from './finding.ts';
import {withoutQuotedContent} from './privacy.ts';
import {installCommands} from './system.ts';

const OR_DROP = 'If your card does not need it, uninstall it or take it out of config.json.';
const PROBLEMS: Record<ProviderProblem['kind'], [what: string, advice: string]> = {
  unloadable: ['cannot be loaded', 'Check its path, or install it again.'],
  'wrong-architecture': ['has the wrong architecture', `Install its version for this processor (${process.arch}).`],
  crashed: ['crashed', 'Update it.'],
  unresponsive: ['hangs', 'Take the card out, put it back and close other programs that use it. Then update it.'],
  failed: ['reports an error', 'Mend any broken link above, or else update it.'],
};

export async function checkModules({tokens, problems}: Inventory): Promise<Finding[]> {
  const software = createSoftwareTokenProvider().name;
  const {modules} = await loadSetup();
  // A problem gives only a name, which two modules may share.
  const titleFor = (name: string): string =>
    modules
      .filter((module) => module.name === name)
      .map(titleOf)
      .join(' or ') || name;
  const ofFiles = problems.filter(({provider}) => provider === software || provider === 'Configuration');

  const working = modules.filter(({name}) => !problems.some(({provider}) => provider === name));
  const failing = problems.filter((problem) => !ofFiles.includes(problem));
  const findings = [
    ...working.map((module) => ok(`${titleOf(module)} answers.`)),
    ...failing.map((problem) => explainModule(titleFor(problem.provider), problem)),
  ];
  if (findings.length === 0 && !tokens.some(({kind}) => kind === 'card')) findings.push(explainAbsence());
  return [
    ...ofFiles.map(({provider, detail}) => {
      const advice =
        provider === software
          ? 'Restore the file from a backup, or move it away and import again.'
          : 'Correct the file, or move it away.';
      return broken(`${provider}: ${withoutQuotedContent(detail)}`, remedy(advice));
    }),
    ...excusedIf(holdKeys(tokens), findings),
  ];
}

function titleOf({name, path}: ModuleEntry): string {
  return path.endsWith(name) ? path : `${name} (${path})`;
}

function explainModule(title: string, {kind, detail}: ProviderProblem): Finding {
  const [what, advice] = PROBLEMS[kind];
  const commands = /opensc/i.test(title) ? installCommands('module') : [];
  return broken(`${title} ${what}: ${detail}`, remedy(`${advice} ${OR_DROP}`, ...commands));
}

function explainAbsence(): Finding {
  const message = 'No card software (PKCS#11 module) was found.';
  if (process.env.CARDSIGN_MODULES !== undefined) {
    return broken(message, remedy('CARDSIGN_MODULES is set and names no module. Remove it from the environment.'));
  }
  return broken(message, remedy("Install your issuer's card software, or OpenSC.", ...installCommands('module')));
}
