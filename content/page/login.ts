import type {Authenticate, LoginToken} from '../../core/messages/page/login.ts';
import {toCaNames, toOptions, toSignal} from './arguments.ts';
import {call} from './call.ts';

export function authenticate(nonce: unknown, options?: unknown): Promise<LoginToken> {
  const {issuers, signal} = toOptions(options ?? {});
  return call<Authenticate>('authenticate', {nonce, issuers: toCaNames(issuers)}, toSignal(signal));
}
