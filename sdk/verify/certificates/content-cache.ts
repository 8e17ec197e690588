import {LRUCache} from 'lru-cache';

const MAX_ENTRIES = 4096;

/**
 * Remembers what `read` made of an input, by its content: callers may pass fresh objects, or write over their buffers.
 * `read` gets bytes that nobody else holds.
 */
export function cachedByContent<T extends object>(
  maxSize: number,
  read: (input: string | Buffer<ArrayBuffer>) => T,
): (input: string | Uint8Array) => T {
  const options = {max: MAX_ENTRIES, maxSize, sizeCalculation: (_: T, key: string) => key.length + 1};
  const ofText = new LRUCache<string, T>({...options, memoMethod: (text) => read(text)});
  const ofBytes = new LRUCache<string, T>({...options, memoMethod: (bytes) => read(Buffer.from(bytes, 'latin1'))});
  // Comparing with a copy is many times faster than making a key.
  const lastSeen = new WeakMap<Uint8Array, {copy: Buffer; value: T}>();

  return (input) => {
    if (typeof input === 'string') return ofText.memo(input);
    const seen = lastSeen.get(input);
    if (seen?.copy.equals(input)) return seen.value;
    const copy = Buffer.from(input);
    const value = ofBytes.memo(copy.toString('latin1'));
    lastSeen.set(input, {copy, value});
    return value;
  };
}
