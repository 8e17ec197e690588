import {toBase64} from '../../core/encoding/base64.ts';
import type {ProviderProblem} from '../../core/messages/host.ts';
import {loadConfig} from '../config.ts';
import {findModules} from '../pkcs11/discovery.ts';
import {ModuleProvider} from '../pkcs11/process/provider.ts';
import {createSoftwareTokenProvider} from '../software-token/provider.ts';
import {toProblem} from './failure.ts';
import {TokenSource} from './source.ts';

export interface Setup {
  sources: TokenSource[];
  caCertificates: string[];
  problems: ProviderProblem[];
}

/** The providers of this machine. A broken configuration is reported, and costs only what it names. */
export async function loadSetup(): Promise<Setup> {
  const problems: ProviderProblem[] = [];
  const config = await loadConfig().catch((error: unknown) => {
    problems.push(toProblem('Configuration', error));
    return {modules: [], caCertificates: []};
  });
  const providers = [
    ...findModules(config.modules).map((path) => new ModuleProvider(path)),
    createSoftwareTokenProvider(),
  ];
  return {
    sources: providers.map((provider) => new TokenSource(provider)),
    caCertificates: config.caCertificates.map(toBase64),
    problems,
  };
}
