import type {KeyObject} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';
import type {EncryptionScheme, Token} from '../../core/messages/host.ts';
import {fromSpki} from './spki.ts';

/** The public half of a token's key. Throws unless the token lists the scheme for it. */
export function encryptionKeyOf(token: Token, publicKey: string, scheme: EncryptionScheme): KeyObject {
  if (!token.keys.find((key) => key.publicKey === publicKey)?.encryption?.includes(scheme)) {
    throw new CardsignError('unsupported-algorithm', `The key cannot be used for ${scheme}.`);
  }
  return fromSpki(publicKey);
}
