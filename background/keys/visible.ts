/** The keys that a caller may see, from every source, each as its binding leaves it. */
import {algorithmsOf, suits} from '../../core/algorithms/key-algorithms.ts';
import type {NormalizedAlgorithm} from '../../core/algorithms/normalize.ts';
import {CardsignError} from '../../core/errors.ts';
import type {KeyInfo, KeyRef} from '../../core/messages/page/keys.ts';
import type {RequestContext} from '../page/request.ts';
import {exclusively} from '../storage/exclusively.ts';
import type {HeldKey} from './source.ts';
import {SOURCES} from './sources.ts';
import {readKeyState, writeKeyState, type KeyState} from './state.ts';

function isOpen(info: KeyInfo): boolean {
  const rows = algorithmsOf(info);
  return rows.length > 1 || (!!rows[0]?.hashed && !info.algorithm.hash);
}

function narrowed(info: KeyInfo, binding: KeyState['binding']): KeyInfo {
  const rows = algorithmsOf(info).filter(({name}) => name === (binding?.name ?? name));
  const [row] = rows;
  if (!row || rows.length > 1) return info;
  return {
    ...info,
    algorithm: {...info.algorithm, name: row.name, hash: info.algorithm.hash ?? binding?.hash},
    usages: info.usages.filter((usage) => row.usages.includes(usage)),
  };
}

async function withBinding(key: HeldKey, {caller}: RequestContext): Promise<HeldKey> {
  const state = isOpen(key.info) ? await readKeyState(caller, key) : undefined;
  return {...key, info: narrowed(key.info, state?.binding)};
}

export async function heldKeys(context: RequestContext): Promise<HeldKey[]> {
  return (await Promise.all(SOURCES.map((source) => source.list(context)))).flat();
}

export async function visibleKeys(context: RequestContext, ref?: KeyRef): Promise<HeldKey[]> {
  const keys = await heldKeys(context);
  const named = keys.filter(({info}) => !ref || (info.id === ref.id && info.name === (ref.name ?? info.name)));
  return Promise.all(named.map((key) => withBinding(key, context)));
}

export function keyGone(): CardsignError {
  return new CardsignError('key-unavailable', 'The key is gone: it was removed, it ended, or its grant was revoked.');
}

export async function findKey(ref: KeyRef, context: RequestContext): Promise<HeldKey> {
  const [key] = await visibleKeys(context, ref);
  if (!key) throw keyGone();
  return key;
}

export function checkSuits(info: KeyInfo, algorithm: NormalizedAlgorithm): void {
  if (suits(info, algorithm)) return;
  const spell = ({name, namedCurve, hash}: Pick<NormalizedAlgorithm, 'name' | 'namedCurve' | 'hash'>): string =>
    [name, namedCurve, hash].filter(Boolean).join(' ');
  throw new CardsignError('key-mismatch', `The key is for ${spell(info.algorithm)}, not for ${spell(algorithm)}.`);
}

/** Binds an open key to an algorithm, if that is complete. Throws if another call has bound it otherwise meanwhile. */
export async function bindKey({info}: HeldKey, algorithm: NormalizedAlgorithm, context: RequestContext): Promise<void> {
  const row = algorithmsOf(info).find(({name}) => name === algorithm.name);
  const hash = row?.hashed ? algorithm.hash : undefined;
  if (!isOpen(info) || (row?.hashed && !hash)) return;
  await exclusively(async () => {
    const key = await findKey(info, context);
    checkSuits(key.info, algorithm);
    const state = await readKeyState(context.caller, key);
    await writeKeyState(context.caller, key, {...state, binding: {name: algorithm.name, hash}});
  });
}
