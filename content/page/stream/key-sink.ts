import {normalizeAlgorithm} from '../../../core/algorithms/normalize.ts';
import type {Bytes} from '../../../core/encoding/bytes.ts';
import {CardsignError} from '../../../core/errors.ts';
import {copyIfBytes, toOptions} from '../arguments.ts';
import {checkHeld, Collector, MIB, type Sink} from './sink.ts';

const INPUT_LIMIT = 256 * MIB;

export type KeyOperation = 'encrypt' | 'decrypt' | 'sign' | 'verify';
type KeyFacts = {id?: string; usages?: string[]; algorithm?: {hash?: Algorithm; namedCurve?: string}};

/**
 * WebCrypto takes a message only whole, so the input is held and `crypto.subtle` runs once, at the end. No plaintext
 * therefore exists before its tag is checked, and a card key's window shows all that is signed.
 */
export function keySink(operation: KeyOperation, algorithm: unknown, key: unknown, signature?: unknown): Sink {
  const params = normalizeAlgorithm(algorithm);
  for (const member in params) params[member] = copyIfBytes(params[member]);
  const {id, usages, algorithm: bound}: KeyFacts = toOptions(key, 'key');
  // WebCrypto would use an ordinary key's own hash or curve, whatever the JWA name promises.
  const isMisnamed =
    !id &&
    params.jwa &&
    ((bound?.hash && bound.hash.name !== params.hash) || (bound?.namedCurve && bound.namedCurve !== params.namedCurve));
  if (isMisnamed || usages?.includes(operation) === false) {
    throw new CardsignError('key-mismatch', `The key cannot ${operation} with ${params.jwa ?? params.name}.`);
  }
  const signatureCopy = copyIfBytes(signature) as Bytes;
  const input = new Collector();

  return {
    write(bytes): undefined {
      checkHeld(input.length + bytes.length, INPUT_LIMIT, 'Only digest takes more.');
      input.add(bytes);
    },
    end: () =>
      operation === 'verify'
        ? crypto.subtle.verify(params, key as CryptoKey, signatureCopy, input.take())
        : crypto.subtle[operation](params, key as CryptoKey, input.take()),
  };
}
