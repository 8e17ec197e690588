import type {Token} from '../../core/messages/host.ts';
import type {KeyOffer} from '../../core/messages/window.ts';

/** What the person's windows and pages are told of a token. */
export function showToken({id, kind, label, reader, pin}: Token): KeyOffer['token'] {
  return {id, kind, label, reader, pin};
}

/** A row that stands for a whole token. The prompt describes the keys. */
export function offerOfToken(token: Token): KeyOffer {
  return {id: token.id, key: {id: '', label: token.label, purpose: 'general', keyType: ''}, token: showToken(token)};
}
