import type {Token, TokenKey} from '../../core/messages/host.ts';
import type {PendingKey} from '../enrolment/pending.ts';

export function keyOn(token: Token, pending: PendingKey): TokenKey | undefined {
  return token.keys.find(({publicKey}) => publicKey === pending.publicKey);
}
