import {digestSink} from './digest-sink.ts';
import {keySink, type KeyOperation} from './key-sink.ts';
import {StreamOperation} from './operation.ts';

type Start = (algorithm: unknown, key?: unknown, signature?: unknown) => StreamOperation;

function withKey(operation: KeyOperation): Start {
  return (algorithm, key, signature) => new StreamOperation(() => keySink(operation, algorithm, key, signature));
}

/** `crypto.stream` */
export const stream: Record<KeyOperation | 'digest', Start> = {
  encrypt: withKey('encrypt'),
  decrypt: withKey('decrypt'),
  sign: withKey('sign'),
  verify: withKey('verify'),
  digest: (algorithm) => new StreamOperation((signal, fail) => digestSink(algorithm, signal, fail)),
};
