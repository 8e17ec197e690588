import type {ChangePinParams} from '../../core/messages/host.ts';
import type {OperationListener} from '../tokens/provider.ts';
import type {Module} from './module.ts';
import {checkLength} from './pin-rules.ts';

/** Logs in first: OpenSC insists on it, and a refusal of the old PIN is then told from one of the new. */
export async function changePin(
  params: ChangePinParams,
  {signal}: OperationListener<'changePin'>,
  module: Module,
): Promise<object> {
  const cached = module.locate(params);
  checkLength(cached.token.pin, params.newPin, 'new PIN');
  await module.unlocked(cached, params, {signal, writable: true}, (_session, login) => login.replacePin(params.newPin));
  return {};
}
