import type {KeyRole} from '../../core/messages/host.ts';
import type {TokenInfo} from './slot.ts';

/** By the manufacturer that the middleware reports, then by CKA_ID in hexadecimal. */
const ROLES = new Map<string, Partial<Record<string, KeyRole>>>([
  // OpenSC's PIV driver: the slots 9A, 9C, 9D and 9E.
  ['piv_II', {'01': 'authentication', '02': 'signature', '03': 'key-management', '04': 'card-authentication'}],
]);

export function roleOf(token: TokenInfo, id: Buffer): KeyRole | undefined {
  return ROLES.get(token.manufacturer)?.[id.toString('hex')];
}
