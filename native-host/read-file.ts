import {createReadStream} from 'node:fs';
import {buffer} from 'node:stream/consumers';
import {CardsignError, messageOf} from '../core/errors.ts';

/** Stops reading at the limit, since a pipe or a device tells no size. `kind` is what the file should be. */
export async function readBounded(path: string, maxBytes: number, kind: string): Promise<Buffer> {
  try {
    const bytes = await buffer(createReadStream(path, {end: maxBytes}));
    if (bytes.length > maxBytes) throw new Error(`it is too large to be ${kind}`);
    return bytes;
  } catch (cause) {
    throw new CardsignError('invalid-argument', `Cannot read ${path}: ${messageOf(cause)}`, {cause});
  }
}
