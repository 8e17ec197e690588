import {algorithmsOf} from '../../../core/algorithms/key-algorithms.ts';
import type {KeyAttributes, KeyInfo, KeyRef} from '../../../core/messages/page/keys.ts';
import {call} from '../call.ts';
import {rejectingAsPageErrors} from '../errors.ts';

export type NamedKey = CryptoKey & Required<KeyRef> & {publicKey?: CryptoKey};

/** True of a clone too. A real CryptoKey has its members on its prototype. */
export function isNamedKey(value: unknown): value is NamedKey {
  return Object.hasOwn(Object(value) as object, 'usages') && typeof (value as KeyRef).id === 'string';
}

function bytesOf(base64: string): ArrayBuffer {
  return Uint8Array.from(atob(base64), (char) => char.charCodeAt(0)).buffer;
}

function attributesOf(key: KeyRef): object {
  const act = (action: object): Promise<unknown> => call<KeyAttributes>('keyAttributes', {key, ...action});
  return rejectingAsPageErrors({
    getItem: (name: unknown) => act({method: 'getItem', name: String(name)}),
    setItem: (name: unknown, value: unknown) => act({method: 'setItem', name: String(name), value: String(value)}),
    removeItem: (name: unknown) => act({method: 'removeItem', name: String(name)}),
    clear: () => act({method: 'clear'}),
    keys: () => act({method: 'keys'}),
  });
}

/** WebCrypto has no key without an algorithm, so the public half of a key that is not yet bound gets the first. */
async function publicKeyOf(info: KeyInfo): Promise<CryptoKey | undefined> {
  const [row] = algorithmsOf(info);
  if (!info.publicKey || !row) return undefined;
  const {hash = 'SHA-256', namedCurve} = info.algorithm;
  const usages = info.publicKey.usages.filter((usage) => row.usages.includes(usage));
  const algorithm = {name: row.name, hash, namedCurve};
  return crypto.subtle.importKey('spki', bytesOf(info.publicKey.spki), algorithm, true, usages);
}

/** It is no real CryptoKey, so a `subtle` that is not ours refuses it, rather than use some other key. */
export async function toNamedKey(info: KeyInfo): Promise<NamedKey> {
  const {freeze} = Object;
  const {id, name, type, extractable, temporary} = info;
  const {hash, publicExponent, ...sizes} = info.algorithm;
  const publicKey = await publicKeyOf(info);
  const algorithm = {
    ...Object.fromEntries(Object.entries<unknown>(sizes).filter(([, value]) => value !== undefined)),
    ...(hash && {hash: freeze({name: hash})}),
    ...(publicExponent && {publicExponent: new Uint8Array(publicExponent)}),
  };
  const key = {
    __proto__: CryptoKey.prototype,
    id,
    name,
    type,
    extractable,
    temporary,
    algorithm: freeze(algorithm),
    usages: freeze(info.usages),
    ...(publicKey && {publicKey}),
    // Bytes cannot be frozen, so each reader gets a copy.
    get certificates(): readonly ArrayBuffer[] {
      return freeze(info.certificates.map(bytesOf));
    },
  };
  // Not enumerable, since a structured clone can hold no functions.
  return freeze(
    Object.defineProperty(key, 'attributes', {value: freeze(attributesOf({id, name}))}),
  ) as unknown as NamedKey;
}
