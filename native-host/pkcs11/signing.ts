import {setImmediate as nextTurn} from 'node:timers/promises';
import {CardsignError} from '../../core/errors.ts';
import type {SignListener} from '../tokens/provider.ts';
import {CKA, CKO} from './binding/constants.ts';
import type {Ulong} from './binding/types.ts';
import type {Login} from './login.ts';
import type {Operation} from './mechanisms.ts';
import type {Session} from './session.ts';

/** Room for RSA 16384. Asking for the length first would be one more call in which a card can forget the PIN. */
const MAX_SIGNATURE_BYTES = 2048;

function findPrivateKey(session: Session, ids: Buffer[]): Ulong {
  for (const id of ids) {
    const [key, another] = session.find(CKO.PRIVATE_KEY, id);
    if (another !== undefined) throw new CardsignError('card-failed', 'Several private keys on the card share one id.');
    if (key !== undefined) return key;
  }
  throw new CardsignError('card-failed', 'The card holds no private key for this certificate.');
}

/** Signs each operation with the private key that has one of the ids. */
export async function signAll(
  session: Session,
  login: Login,
  keyIds: Buffer[],
  operations: Operation[],
  listener: SignListener,
): Promise<void> {
  const {library, handle} = session;
  const key = findPrivateKey(session, keyIds);
  const alwaysAuthenticate = session.flag(key, CKA.ALWAYS_AUTHENTICATE);
  for (const [index, {mechanism, parameter, data}] of operations.entries()) {
    await nextTurn(); // Lets a cancellation in between the blocking calls.
    listener.signal.throwIfAborted();
    library.call(
      'C_SignInit',
      handle,
      {type: mechanism, parameter: parameter ?? null, length: parameter?.length ?? 0},
      key,
    );
    if (alwaysAuthenticate) login.authorizeOperation();
    const signature = Buffer.alloc(MAX_SIGNATURE_BYTES);
    const length: [number] = [signature.length];
    library.call('C_Sign', handle, data, data.length, signature, length);
    listener.onSignature(index, signature.subarray(0, length[0]));
  }
}
