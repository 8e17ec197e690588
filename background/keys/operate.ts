/** One `crypto.subtle` call with a named key of any source. */
import {algorithmsOf} from '../../core/algorithms/key-algorithms.ts';
import {normalizeAlgorithm, type NormalizedAlgorithm} from '../../core/algorithms/normalize.ts';
import {fromBase64} from '../../core/encoding/base64.ts';
import {CardsignError} from '../../core/errors.ts';
import type {KeyFormat, KeyInfo, SubtleOperation, SubtleResult} from '../../core/messages/page/keys.ts';
import type {RequestContext} from '../page/request.ts';
import {deriveBits, lengthOfKey} from './derive.ts';
import type {HeldKey} from './source.ts';
import {bindKey, checkSuits, findKey} from './visible.ts';

type Use = Exclude<SubtleOperation, {method: 'exportKey'}>;
type DataUse = Extract<Use, {data: unknown}>;

const {subtle} = crypto;
/** WebCrypto wraps only keys, and an HMAC key may be any bytes. */
const CARRIER = {name: 'HMAC', hash: 'SHA-256'};

/** Checks the use against the key, and gives the algorithm with the hash that the key is bound to. */
function admit(info: KeyInfo, {method, algorithm: given}: Use): NormalizedAlgorithm {
  const algorithm = normalizeAlgorithm(given);
  checkSuits(info, algorithm);
  const row = algorithmsOf(info).find(({name}) => name === algorithm.name);
  if (!row?.usages.includes(method) || ![...info.usages, ...(info.publicKey?.usages ?? [])].includes(method)) {
    throw new CardsignError('key-mismatch', `The key's usages do not allow ${method} with ${algorithm.name}.`);
  }
  const hash = algorithm.hash ?? info.algorithm.hash;
  if (row.hashed && !hash) {
    throw new CardsignError(
      'invalid-argument',
      `${algorithm.name} needs a hash, such as "SHA-256". There is no default.`,
    );
  }
  return {...algorithm, hash};
}

async function inBrowser(use: DataUse, algorithm: NormalizedAlgorithm, key: CryptoKey): Promise<SubtleResult> {
  if (use.method === 'verify') return subtle.verify(algorithm, key, use.signature, use.data);
  if (use.method === 'wrapKey') {
    const carrier = await subtle.importKey('raw', use.data, CARRIER, true, ['sign']);
    return new Uint8Array(await subtle.wrapKey('raw', carrier, key, algorithm));
  }
  if (use.method === 'unwrapKey') {
    const carrier = await subtle.unwrapKey('raw', use.data, key, algorithm, CARRIER, true, ['sign']);
    return new Uint8Array(await subtle.exportKey('raw', carrier));
  }
  return new Uint8Array(await subtle[use.method](algorithm, key, use.data));
}

async function run(
  key: HeldKey,
  use: Use,
  algorithm: NormalizedAlgorithm,
  context: RequestContext,
): Promise<SubtleResult> {
  const {info, material} = key;
  if (use.method === 'deriveBits') return deriveBits(key, algorithm, use.length, context);
  if (use.method === 'deriveKey') return deriveBits(key, algorithm, lengthOfKey(use.keyAlgorithm), context);

  if (info.publicKey?.usages.includes(use.method)) {
    const parameters = {...algorithm, namedCurve: info.algorithm.namedCurve};
    const publicKey = await subtle.importKey('spki', fromBase64(info.publicKey.spki), parameters, true, [use.method]);
    return inBrowser(use, algorithm, publicKey);
  }
  if ('open' in material) return inBrowser(use, algorithm, await material.open(algorithm, context));
  return material.perform({method: use.method === 'sign' ? 'sign' : 'decrypt', algorithm, data: use.data}, context);
}

async function exportKey({info, material}: HeldKey, format: KeyFormat, context: RequestContext): Promise<SubtleResult> {
  if (!info.extractable || !('open' in material))
    throw new CardsignError('key-mismatch', 'The key is not extractable.');
  const key = await material.open({...info.algorithm}, context);
  if (format !== 'jwk') return new Uint8Array(await subtle.exportKey(format, key));
  return {...(await subtle.exportKey(format, key)), key_ops: info.usages};
}

export async function operate(operation: SubtleOperation, context: RequestContext): Promise<SubtleResult> {
  const key = await findKey(operation.key, context);
  if (operation.method === 'exportKey') return exportKey(key, operation.format, context);
  const algorithm = admit(key.info, operation);
  const result = await run(key, operation, algorithm, context);
  // A use that fails binds nothing. Of two first uses that disagree, only one gets its result.
  await bindKey(key, algorithm, context);
  return result;
}
