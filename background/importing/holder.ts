import type {Token, TokenKey} from '../../core/messages/host.ts';
import type {KeyOffer} from '../../core/messages/window.ts';
import type {PendingKey} from '../enrolment/pending.ts';

export function keyOn(token: Token, pending: PendingKey): TokenKey | undefined {
  return token.keys.find(({publicKey}) => publicKey === pending.publicKey);
}

/** The window's row for the token that holds the keys of a request. The prompt describes the keys. */
export function offerOfToken({id, kind, label, reader, pin}: Token): KeyOffer {
  return {id, key: {id: '', label, purpose: 'general', keyType: ''}, token: {id, kind, label, reader, pin}};
}
