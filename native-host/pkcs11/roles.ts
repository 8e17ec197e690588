import type {KeyRole} from '../../core/messages/host.ts';
import type {TokenInfo} from './slot.ts';

/** An attestation key only vouches for the token's other keys. */
type Role = KeyRole | 'attestation';

/** The slots 9A, 9C, 9D and 9E. */
const PIV_IDS = {
  '01': 'authentication',
  '02': 'signature',
  '03': 'key-management',
  '04': 'card-authentication',
} as const;

/** By the manufacturer that the middleware reports, then by CKA_ID in hexadecimal. */
const ROLES_BY_ID = new Map<string, Partial<Record<string, Role>>>([
  ['piv_II', PIV_IDS],
  ['Yubico (www.yubico.com)', {...PIV_IDS, '19': 'attestation'}],
]);

/** CACKey numbers the certificates that it finds, so only its labels tell the slots. */
const CACKEY_LABELS = new Map<string, Role>([
  ['Authentication', 'authentication'],
  ['Signature', 'signature'],
  ['Key Management', 'key-management'],
]);

export function isPiv({manufacturer}: TokenInfo): boolean {
  return ROLES_BY_ID.has(manufacturer);
}

export function roleOf({manufacturer}: TokenInfo, {id, label}: {id: Buffer; label: string}): Role | undefined {
  if (/\bcard auth(entication)?\b/i.test(label) && !/smart card/i.test(label)) return 'card-authentication';
  if (manufacturer === 'U.S. Government') return CACKEY_LABELS.get(label);
  return ROLES_BY_ID.get(manufacturer)?.[id.toString('hex')];
}
