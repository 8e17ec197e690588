import type {EncryptionScheme} from '../messages/host.ts';
import type {Candidate} from './candidates.ts';
import {isUsable} from './public-key.ts';

/** The bits of a certificate's key usage, any of which allows a scheme. */
const KEY_USAGES: Record<EncryptionScheme, readonly string[]> = {
  'RSA-OAEP': ['keyEncipherment', 'dataEncipherment'],
  ECDH: ['keyAgreement'],
};

/**
 * How the key may decrypt or agree on secrets, if its token and its certificate both allow that. An expired
 * certificate is no obstacle: old messages stay readable.
 */
export function encryptionSchemeOf({
  key,
  publicKey,
  certificate,
  description,
}: Candidate): EncryptionScheme | undefined {
  if (description.purpose === 'card-authentication') return undefined;
  if (!isUsable(publicKey)) return undefined;
  return key.encryption?.find(
    (scheme) => certificate?.keyUsage?.some((bit) => KEY_USAGES[scheme].includes(bit)) ?? true,
  );
}
