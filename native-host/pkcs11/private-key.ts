import {CardsignError} from '../../core/errors.ts';
import {CKO} from './binding/constants.ts';
import type {Ulong} from './binding/types.ts';
import type {Session} from './session.ts';

/** The private key under the first of these CKA_IDs that has one. Private keys are visible only after login. */
export function findPrivateKey(session: Session, ids: Buffer[]): Ulong {
  for (const id of ids) {
    const [key, another] = session.find(CKO.PRIVATE_KEY, id);
    if (another !== undefined) throw new CardsignError('card-failed', 'Several private keys on the card share one id.');
    if (key !== undefined) return key;
  }
  throw new CardsignError('card-failed', 'The card holds no private key for this certificate.');
}
