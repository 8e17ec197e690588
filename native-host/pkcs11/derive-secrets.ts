import type {DeriveSecretsParams, HostResult} from '../../core/messages/host.ts';
import {deriveWanted} from '../secrets/derivation.ts';
import type {OperationListener} from '../tokens/provider.ts';
import type {Module} from './module.ts';
import {findSecretKeys} from './secret-keys.ts';
import {signOne} from './signing.ts';

export function deriveSecrets(
  params: DeriveSecretsParams,
  {signal}: OperationListener<'deriveSecrets'>,
  module: Module,
): Promise<HostResult<'deriveSecrets'>> {
  return module.unlocked(module.locate(params), params, {signal}, (session) => {
    const masters = findSecretKeys(session, session.slot.mechanisms()).map(({object, mechanism, ...secret}) => ({
      ...secret,
      prf: (data: Buffer): Buffer => signOne(session, object, {mechanism, data}, () => undefined),
    }));
    return {secrets: deriveWanted(masters, params)};
  });
}
