import {toBase64} from '../../core/encoding/base64.ts';
import type {ProviderProblem} from '../../core/messages/host.ts';
import {loadConfig} from '../config.ts';
import {findModules, type ModuleEntry} from '../pkcs11/discovery.ts';
import {ModuleProvider} from '../pkcs11/process/provider.ts';
import {createSoftwareTokenProvider} from '../software-token/provider.ts';
import {toProblem} from './failure.ts';
import {TokenSource} from './source.ts';

export interface Setup {
  modules: ModuleEntry[];
  /** One for each module, the best first, then the software token. */
  sources: TokenSource[];
  caCertificates: string[];
  problems: ProviderProblem[];
}

/** The providers of this machine. A broken configuration is reported, and costs only what it names. */
export async function loadSetup(): Promise<Setup> {
  const config = await loadConfig();
  const modules = findModules(config);
  const providers = [
    ...modules.map((module) => new ModuleProvider(module)),
    ...(config.softwareToken ? [createSoftwareTokenProvider()] : []),
  ];
  return {
    modules,
    sources: providers.map((provider) => new TokenSource(provider)),
    caCertificates: config.caCertificates.map(toBase64),
    problems: config.problems.map((error) => toProblem('Configuration', error)),
  };
}
