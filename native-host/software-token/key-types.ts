import type {KeyObject} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';
import type {EncryptionScheme, SignatureScheme} from '../../core/messages/host.ts';
import {KeyType} from './token-file.ts';

export const KEY_TYPES: Record<
  KeyType,
  {nodeName: string; schemes: SignatureScheme[]; encryption: EncryptionScheme[]}
> = {
  RSA: {nodeName: 'rsa', schemes: ['RSASSA-PKCS1-v1_5', 'RSA-PSS'], encryption: ['RSA-OAEP']},
  'P-256': {nodeName: 'prime256v1', schemes: ['ECDSA'], encryption: ['ECDH']},
  'P-384': {nodeName: 'secp384r1', schemes: ['ECDSA'], encryption: ['ECDH']},
  'P-521': {nodeName: 'secp521r1', schemes: ['ECDSA'], encryption: ['ECDH']},
  Ed25519: {nodeName: 'ed25519', schemes: ['Ed25519'], encryption: []},
};

export function keyTypeOf(key: KeyObject): KeyType {
  const name = key.asymmetricKeyDetails?.namedCurve ?? key.asymmetricKeyType ?? 'unknown';
  const type = KeyType.options.find((option) => KEY_TYPES[option].nodeName === name);
  if (type) return type;
  throw new CardsignError(
    'unsupported-algorithm',
    `The software token cannot hold a key of type ${name}. It holds ${KeyType.options.join(', ')}.`,
  );
}
