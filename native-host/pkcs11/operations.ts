import type {HostParams, HostResult, TokenOperation} from '../../core/messages/host.ts';
import {enrolmentOperations} from '../enrolment/operations.ts';
import type {OperationListener, OperationTable} from '../tokens/provider.ts';
import {changePin} from './change-pin.ts';
import {decrypt} from './decryption.ts';
import {deriveSecrets} from './derive-secrets.ts';
import {openStore} from './enrolment/key-store.ts';
import {derive} from './key-agreement.ts';
import type {Module} from './module.ts';
import {sign} from './signing.ts';

const OPERATIONS: OperationTable<[Module]> = {
  sign,
  decrypt,
  derive,
  deriveSecrets,
  changePin,
  ...enrolmentOperations(openStore),
};

export function perform<O extends TokenOperation>(
  module: Module,
  operation: O,
  params: HostParams<O>,
  listener: OperationListener<O>,
): Promise<HostResult<O>> {
  return OPERATIONS[operation](params, listener, module);
}
