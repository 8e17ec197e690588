/** The life of a pending key. */
import {setImmediate as nextTurn} from 'node:timers/promises';
import {toBase64} from '../../core/encoding/base64.ts';
import {CardsignError} from '../../core/errors.ts';
import {canGenerate} from '../../core/keys/enrolled.ts';
import type {GenerateKeysParams, HostResult, KeysAccess, ProvePossessionParams} from '../../core/messages/host.ts';
import type {OperationListener} from '../tokens/provider.ts';
import {expectKey, expectWritable, findKey} from './rules.ts';
import type {KeyStore, Plan} from './store.ts';

function discard(store: KeyStore, publicKeys: string[]): void {
  try {
    for (const publicKey of publicKeys) store.delete(publicKey);
  } catch {
    // The first failure is the one to report. What stays is pending, and can be deleted later.
  }
}

export function planGeneration(
  {keys}: GenerateKeysParams,
  listener: OperationListener<'generateKeys'>,
): Plan<HostResult<'generateKeys'>> {
  return (token) => {
    expectWritable(token);
    const refused = keys.find((key) => !canGenerate(token, key));
    if (refused) {
      const kind = refused.type === 'RSA' ? `RSA ${refused.bits}` : refused.curve;
      const message = `The token cannot make ${refused.exportable ? 'exportable ' : ''}${kind} keys.`;
      throw new CardsignError('unsupported-algorithm', message);
    }
    return async (store) => {
      const publicKeys: string[] = [];
      try {
        for (const key of keys) {
          listener.sendUpdate({generated: publicKeys.push(await store.generate(key))});
          await nextTurn(); // Lets a cancellation in.
          listener.signal.throwIfAborted();
        }
        return {publicKeys};
      } catch (error) {
        discard(store, publicKeys);
        throw error;
      }
    };
  };
}

export function planProof({inputs}: ProvePossessionParams): Plan<HostResult<'provePossession'>> {
  return (token) => {
    for (const {publicKey} of inputs) expectKey(token, publicKey, 'pending');
    return async (store) => {
      const signatures: string[] = [];
      for (const input of inputs) signatures.push(toBase64(await store.sign(input.publicKey, input)));
      return {signatures};
    };
  };
}

export function planDeletion({publicKeys}: KeysAccess): Plan<object> {
  return (token) => {
    expectWritable(token);
    const present = [...new Set(publicKeys)].filter((publicKey) => findKey(token, publicKey));
    for (const publicKey of present) expectKey(token, publicKey, 'pending');
    return (store) => {
      for (const publicKey of present) store.delete(publicKey);
      return {};
    };
  };
}
