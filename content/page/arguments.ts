/** Turns a page's arguments into plain copies. Types are told by tag, since a value may come from another frame. */
import {CardsignError} from '../../core/errors.ts';
import type {KeyRef} from '../../core/messages/page/keys.ts';

export type Options = Record<string, unknown>;

export function isA(tag: string, value: unknown): boolean {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

export function isBlob(value: unknown): value is Blob {
  return isA('Blob', value) || isFile(value);
}

export function isFile(value: unknown): value is File {
  return isA('File', value);
}

export function viewOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return isA('ArrayBuffer', value) ? new Uint8Array(value as ArrayBuffer) : undefined;
}

/** A BufferSource becomes a copy of just its bytes; anything else is left for the background to judge. */
export function copyIfBytes(value: unknown): unknown {
  return viewOf(value)?.slice() ?? value;
}

export function checkWellFormed(text: string): void {
  if (!text.isWellFormed())
    throw new CardsignError('invalid-data', 'data has a lone surrogate, which UTF-8 cannot hold.');
}

export function toBlob(data: unknown): Blob {
  if (isBlob(data)) return data;
  if (typeof data === 'string') {
    checkWellFormed(data);
    return new Blob([data]);
  }
  const view = viewOf(data);
  if (!view) throw new CardsignError('invalid-argument', 'data must be a string, a BufferSource or a Blob.');
  // A Blob takes no view of shared or resizable memory.
  const {buffer} = view;
  const isPlain = isA('ArrayBuffer', buffer) && !(buffer as ArrayBuffer).resizable;
  return new Blob([isPlain ? (view as Uint8Array<ArrayBuffer>) : view.slice()]);
}

export function toOptions(value: unknown, what = 'options'): Options {
  if (typeof value === 'object' && value !== null) return value as Options;
  throw new CardsignError('invalid-argument', `${what} must be an object.`);
}

export function toSignal(value: unknown): AbortSignal | undefined {
  if (value === undefined || value === null) return undefined;
  if (isA('AbortSignal', value)) return value as AbortSignal;
  throw new CardsignError('invalid-argument', 'signal must be an AbortSignal.');
}

/** Takes a key, a clone of one, or its id. */
export function toKeyRef(key: unknown): KeyRef {
  const {id, name} = (typeof key === 'object' && key !== null ? key : {id: key}) as Options;
  if (typeof id === 'string') return {id, name: typeof name === 'string' ? name : undefined};
  throw new CardsignError('invalid-argument', 'key must be a named key, a clone of one, or its id.');
}

export function toCaNames(names: unknown): unknown {
  return Array.isArray(names) ? names.map(copyIfBytes) : (names ?? undefined);
}
