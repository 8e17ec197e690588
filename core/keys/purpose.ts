import type {Certificate} from '../certificates/certificate.ts';
import type {KeyRole} from '../messages/host.ts';
import type {KeyPurpose} from './description.ts';

const PIV_CARD_AUTHENTICATION = '2.16.840.1.101.3.6.8';
const CLIENT_AUTHENTICATION = '1.3.6.1.5.5.7.3.2';
const SMART_CARD_LOGON = '1.3.6.1.4.1.311.20.2.2';
const EMAIL_PROTECTION = '1.3.6.1.5.5.7.3.4';
const ANY_PURPOSE = '2.5.29.37.0';

export function allowsSigning({keyUsage}: Certificate): boolean {
  return !keyUsage || keyUsage.includes('digitalSignature') || keyUsage.includes('nonRepudiation');
}

export function allowsLogin({keyUsage = ['digitalSignature'], extendedKeyUsage}: Certificate): boolean {
  // A card's signature certificate often lists "any purpose" too.
  const purposes = [CLIENT_AUTHENTICATION, SMART_CARD_LOGON, keyUsage.includes('nonRepudiation') || ANY_PURPOSE];
  const isMeantForIt = extendedKeyUsage.length === 0 || extendedKeyUsage.some((oid) => purposes.includes(oid));
  return keyUsage.includes('digitalSignature') && isMeantForIt;
}

/** Either the slot or the certificate can rule signing out. Otherwise the slot, where known, says more. */
export function purposeOf(role: KeyRole | undefined, certificate: Certificate | undefined): KeyPurpose {
  const usage = certificate?.keyUsage ?? [];
  const extended = certificate?.extendedKeyUsage ?? [];
  const encrypts = usage.some((bit) => ['keyEncipherment', 'dataEncipherment', 'keyAgreement'].includes(bit));

  if (role === 'card-authentication' || extended.includes(PIV_CARD_AUTHENTICATION)) return 'card-authentication';
  if (role === 'key-management' || (certificate && encrypts && !allowsSigning(certificate))) return 'encryption';
  if (role) return role;
  if (usage.includes('nonRepudiation')) return 'signature';
  const logsIn = extended.includes(CLIENT_AUTHENTICATION) || extended.includes(SMART_CARD_LOGON);
  return logsIn && !extended.includes(EMAIL_PROTECTION) ? 'authentication' : 'general';
}
