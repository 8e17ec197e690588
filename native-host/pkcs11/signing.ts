import type {KeyObject} from 'node:crypto';
import {setImmediate as nextTurn} from 'node:timers/promises';
import {toBase64} from '../../core/encoding/base64.ts';
import type {SignParams} from '../../core/messages/host.ts';
import {modulusBytesOf} from '../tokens/modulus.ts';
import type {OperationListener} from '../tokens/provider.ts';
import {fromSpki} from '../tokens/spki.ts';
import {CKA} from './binding/constants.ts';
import {hasCode} from './binding/error.ts';
import type {Ulong} from './binding/types.ts';
import {toOperation, type Operation} from './mechanisms.ts';
import type {Module} from './module.ts';
import {findPrivateKey} from './private-key.ts';
import type {Session} from './session.ts';

/** Room for RSA 16384. Asking for the length first would be one more call in which a card can forget the PIN. */
const MAX_SIGNATURE_BYTES = 2048;

export function signOne(
  {library, handle}: Session,
  key: Ulong,
  {mechanism, parameter, data}: Operation,
  authorize: () => void,
): Buffer {
  library.call(
    'C_SignInit',
    handle,
    {type: mechanism, parameter: parameter ?? null, length: parameter?.length ?? 0},
    key,
  );
  authorize();
  const signature = Buffer.alloc(MAX_SIGNATURE_BYTES);
  const length: [number] = [signature.length];
  library.call('C_Sign', handle, data, data.length, signature, length);
  return signature.subarray(0, length[0]);
}

/** A module may leave out the zeros that begin an RSA signature, and verifiers refuse it without them. */
export function withLeadingZeros(signature: Buffer, key: KeyObject): Buffer {
  const missing = modulusBytesOf(key) - signature.length;
  return missing > 0 ? Buffer.concat([Buffer.alloc(missing), signature]) : signature;
}

export async function sign(params: SignParams, listener: OperationListener<'sign'>, module: Module): Promise<object> {
  const cached = module.locate(params);
  const schemes = cached.token.keys.find((key) => key.publicKey === params.publicKey)?.schemes ?? [];
  const operations = params.inputs.map((input) => toOperation(input, schemes, cached.rawRsaBits.get(params.publicKey)));
  const publicKey = fromSpki(params.publicKey);

  await module.unlocked(cached, params, {signal: listener.signal}, async (session, login) => {
    const key = findPrivateKey(session, cached.keyIds.get(params.publicKey) ?? []);
    const alwaysAuthenticate = session.flag(key, CKA.ALWAYS_AUTHENTICATE);
    const authorize = (): void => {
      if (alwaysAuthenticate) login.authorizeOperation();
    };
    for (const [index, operation] of operations.entries()) {
      await nextTurn(); // Lets a cancellation in between the blocking calls.
      listener.signal.throwIfAborted();
      let signature: Buffer;
      try {
        signature = signOne(session, key, operation, authorize);
      } catch (error) {
        // CACKey hides that a key wants the PIN for each signature: the one before has used the login up.
        if (index === 0 || alwaysAuthenticate || !hasCode(error, 'USER_NOT_LOGGED_IN')) throw error;
        login.verify();
        signature = signOne(session, key, operation, authorize);
      }
      listener.sendUpdate({index, signature: toBase64(withLeadingZeros(signature, publicKey))});
    }
  });
  return {};
}
