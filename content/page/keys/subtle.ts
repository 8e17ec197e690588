/** Teaches `crypto.subtle` named keys. A call that has none goes to the browser's own method, untouched. */
import type {Subtle} from '../../../core/messages/page/keys.ts';
import {toKeyRef, type Options} from '../arguments.ts';
import {call} from '../call.ts';
import {rejectingAsPageErrors} from '../errors.ts';
import {isNamedKey} from './named-key.ts';
import {copyAlgorithm, peerOf, toBytes} from './parameters.ts';

type Method = (...args: unknown[]) => Promise<unknown>;
type SubtleMethods = Record<keyof SubtleCrypto, Method>;

let isWrapped = false;

async function remote(method: string, key: unknown, rest: Options, algorithm?: unknown): Promise<unknown> {
  const use = method === 'exportKey' ? {} : {algorithm: await copyAlgorithm(algorithm)};
  const result = await call<Subtle>('subtle', {method, key: toKeyRef(key), ...use, ...rest});
  return ArrayBuffer.isView(result) ? result.slice().buffer : result;
}

function viaSubtle(method: keyof SubtleCrypto, ...args: unknown[]): Promise<unknown> {
  return (crypto.subtle as unknown as SubtleMethods)[method](...args);
}

const withData =
  (method: string): Method =>
  (algorithm, key, data) =>
    remote(method, key, {data: toBytes(data)}, algorithm);

/** For each method: where its key stands among the arguments, and what to do if that is a named one. */
const METHODS: Record<string, [keyAt: number, named: Method]> = {
  sign: [1, withData('sign')],
  encrypt: [1, withData('encrypt')],
  decrypt: [1, withData('decrypt')],
  verify: [
    1,
    (algorithm, key, signature, data) =>
      remote('verify', key, {signature: toBytes(signature), data: toBytes(data)}, algorithm),
  ],
  deriveBits: [1, (algorithm, key, length = null) => remote('deriveBits', key, {length}, algorithm)],
  deriveKey: [
    1,
    async (algorithm, key, keyAlgorithm, ...rest) =>
      viaSubtle('importKey', 'raw', await remote('deriveKey', key, {keyAlgorithm}, algorithm), keyAlgorithm, ...rest),
  ],
  exportKey: [1, (format, key) => remote('exportKey', key, {format})],
  wrapKey: [2, wrapKey],
  unwrapKey: [
    2,
    async (format, data, key, algorithm, ...rest) => {
      const bytes = (await remote('unwrapKey', key, {data: toBytes(data)}, algorithm)) as ArrayBuffer;
      return viaSubtle('importKey', format, format === 'jwk' ? parseJwk(bytes) : bytes, ...rest);
    },
  ],
};

function parseJwk(bytes: ArrayBuffer): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new DOMException('The unwrapped key is not a JWK.', 'DataError');
  }
}

/** Only an extractable key can be wrapped, so its bytes may pass through here. */
async function wrapKey(format: unknown, wrapped: unknown, key: unknown, algorithm: unknown): Promise<unknown> {
  const [parameters, exported] = await Promise.all([copyAlgorithm(algorithm), viaSubtle('exportKey', format, wrapped)]);
  let data = exported;
  if (format === 'jwk') {
    const json = JSON.stringify(exported);
    const isKeyWrap = (key as CryptoKey).algorithm.name === 'AES-KW';
    data = new TextEncoder().encode(isKeyWrap ? json.padEnd(Math.ceil(json.length / 8) * 8) : json);
  }
  if (isNamedKey(key)) return remote('wrapKey', key, {data: toBytes(data)}, parameters);
  // WebCrypto wraps only keys, and an HMAC key may be any bytes.
  const carrier = await viaSubtle('importKey', 'raw', data, {name: 'HMAC', hash: 'SHA-256'}, true, ['sign']);
  return viaSubtle('wrapKey', 'raw', carrier, key, parameters);
}

export function wrapSubtle(): void {
  if (isWrapped) return;
  isWrapped = true;
  const subtle = crypto.subtle as unknown as SubtleMethods;
  for (const [method, [keyAt, run]] of Object.entries(METHODS)) {
    const own = subtle[method as keyof SubtleCrypto].bind(subtle);
    const {named} = rejectingAsPageErrors({named: run}) as {named: Method};
    const value: Method = (...args) => {
      if (isNamedKey(args[keyAt]) || (run === wrapKey && isNamedKey(args[1]))) return named(...args);
      if (isNamedKey((args[0] as Options | undefined)?.public))
        args[0] = {...(args[0] as object), public: peerOf(args[0])};
      return own(...args);
    };
    Object.defineProperty(subtle, method, {value, writable: true, configurable: true});
  }
}
