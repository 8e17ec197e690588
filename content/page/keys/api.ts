/** `crypto.queryKey`, `crypto.getKeysByName` and `crypto.keys`, for pages and for workers. */
import {normalizeAlgorithm} from '../../../core/algorithms/normalize.ts';
import {CardsignError} from '../../../core/errors.ts';
import type {Attribute, CreateKey, KeyInfo, QueryKey, RemoveKey} from '../../../core/messages/page/keys.ts';
import {copyIfBytes, isA, toCaNames, toKeyRef, toOptions, toSignal, type Options} from '../arguments.ts';
import {call} from '../call.ts';
import {rejectingAsPageErrors} from '../errors.ts';
import {isNamedKey, toNamedKey, type NamedKey} from './named-key.ts';
import {copyAlgorithm} from './parameters.ts';
import {wrapSubtle} from './subtle.ts';

function handOut(info: KeyInfo): Promise<NamedKey> {
  wrapSubtle();
  return toNamedKey(info);
}

function toName(name: unknown): string {
  if (typeof name === 'string') return name;
  throw new CardsignError('invalid-argument', 'name must be a string.');
}

function search(criteria: object): Promise<KeyInfo[]> {
  return call<QueryKey>('queryKey', {criteria, prompt: false});
}

async function queryKey(given: unknown, options?: unknown): Promise<NamedKey[]> {
  if (!isA('Object', given)) throw new CardsignError('invalid-argument', 'The criteria must be a plain object.');
  const criteria: Options = {};
  // Inherited members count too: leaving one out would widen the match.
  for (const member in given as Options) criteria[member] = (given as Options)[member];
  const certificate = criteria.certificate as Options | undefined;
  if (certificate?.issuer) criteria.certificate = {...certificate, issuer: toCaNames(certificate.issuer)};
  const {prompt, signal} = toOptions(options ?? {});
  return Promise.all((await call<QueryKey>('queryKey', {criteria, prompt}, toSignal(signal))).map(handOut));
}

async function getKeysByName(query: unknown): Promise<NamedKey[]> {
  const {name, oncomplete} = typeof query === 'string' ? ({name: query} as Options) : toOptions(query, 'name');
  if (oncomplete != null && typeof oncomplete !== 'function') {
    throw new CardsignError('invalid-argument', 'oncomplete must be a function.');
  }
  const found = await queryKey({name: toName(name)});
  // Apart, so that an error in the callback is reported as the page's own.
  if (oncomplete) queueMicrotask(() => (oncomplete as (keys: NamedKey[]) => void)(found));
  return found;
}

/** `readOnlyAttributes` has values of its own, or lists names of `attributes`. */
function attributesOf({attributes, readOnlyAttributes}: Options): Attribute[] {
  const isList = Array.isArray(readOnlyAttributes);
  const fixed = toOptions(readOnlyAttributes ?? {}, 'readOnlyAttributes');
  const fixedNames: unknown[] = isList ? readOnlyAttributes : Object.keys(fixed);
  const all = {...toOptions(attributes ?? {}, 'attributes'), ...(!isList && fixed)};
  if (fixedNames.some((name) => !Object.hasOwn(all, String(name)))) {
    throw new CardsignError('invalid-argument', 'readOnlyAttributes names an attribute that has no value.');
  }
  return Object.entries(all).map(([name, value]) => ({
    name,
    value: String(value),
    readOnly: fixedNames.includes(name),
  }));
}

async function create(
  name: unknown,
  pending: object,
  [given, extractable, usages, more]: unknown[],
): Promise<NamedKey> {
  const [making, algorithm] = await Promise.all([Promise.resolve(pending), copyAlgorithm(given)]);
  const options = toOptions(more ?? {});
  const lifetime = {temporary: !!options.temporary, attributes: attributesOf(options)};
  return handOut(
    await call<CreateKey>('createKey', {name, making, algorithm, extractable: !!extractable, usages, ...lifetime}),
  );
}

async function derivation(algorithm: unknown, base: unknown, derived: unknown): Promise<object> {
  if (isNamedKey(base)) return {method: 'deriveKey', key: toKeyRef(base), algorithm: await copyAlgorithm(algorithm)};
  // An ordinary key cannot leave the page, so the page derives.
  const {subtle} = crypto;
  const [how, what] = [normalizeAlgorithm(algorithm), normalizeAlgorithm(derived)];
  const bits = ['HKDF', 'PBKDF2'].includes(what.name)
    ? await subtle.deriveBits(how, base as CryptoKey, null)
    : await subtle.exportKey(
        'raw',
        await subtle.deriveKey(how, base as CryptoKey, what, true, [what.name === 'HMAC' ? 'sign' : 'wrapKey']),
      );
  return {method: 'importKey', format: 'raw', data: new Uint8Array(bits)};
}

export const keyMethods = rejectingAsPageErrors({queryKey, getKeysByName});

export const keys = rejectingAsPageErrors({
  list: async () => Promise.all((await search({})).map(handOut)),
  async get(key: unknown) {
    const {id, name} = toKeyRef(key);
    const info = (await search({id})).find((found) => found.id === id && found.name === (name ?? found.name));
    return info ? handOut(info) : null;
  },
  has: async (name: unknown) => (await search({name: toName(name)})).some((found) => found.name === name),
  removeKey: (key: unknown) => call<RemoveKey>('removeKey', toKeyRef(key)),
  generateKey: (name: unknown, ...rest: unknown[]) => create(name, {method: 'generateKey'}, rest),
  importKey: (name: unknown, format: unknown, data: unknown, ...rest: unknown[]) =>
    create(name, {method: 'importKey', format, data: copyIfBytes(data)}, rest),
  deriveKey: (name: unknown, algorithm: unknown, base: unknown, ...rest: unknown[]) =>
    create(name, derivation(algorithm, base, rest[0]), rest),
});
