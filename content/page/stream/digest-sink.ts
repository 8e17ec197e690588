import type {Bytes} from '../../../core/encoding/bytes.ts';
import {CardsignError} from '../../../core/errors.ts';
import type {FinishDigest, HashState, UpdateDigest} from '../../../core/messages/page/digest.ts';
import {normalizeAlgorithm} from '../../../core/algorithms/normalize.ts';
import {call} from '../call.ts';
import {checkHeld, Collector, MIB, type Sink} from './sink.ts';

/** A whole number of blocks of every hash. */
const PIECE = 4 * MIB;
/** A page that awaits `processData` is never further ahead than this. */
const WINDOW = 2 * PIECE;
const BACKLOG_LIMIT = 2048 * MIB;

/** The background keeps nothing between steps, so a step that it was stopped in can be asked for again. */
function withRetry<Result>(step: () => Promise<Result>): Promise<Result> {
  return step().catch((error: unknown) => {
    if (error instanceof CardsignError && error.reason === 'extension-stopped') return step();
    throw error;
  });
}

/** Has the background hash piece after piece, and carries the hash's state from each to the next. */
export function digestSink(algorithm: unknown, signal: AbortSignal, fail: (error: unknown) => void): Sink {
  const {name} = normalizeAlgorithm(algorithm);
  if (!name.startsWith('SHA-')) throw new CardsignError('unsupported-algorithm', `${name} is not a hash.`);
  const rest = new Collector();
  let state: Promise<HashState> | undefined;
  let backlog = 0;

  async function update(previous: typeof state, data: Bytes | Blob): Promise<HashState> {
    const params = {name, state: await previous, data};
    const next = await withRetry(() => call<UpdateDigest>('updateDigest', params, signal));
    backlog -= PIECE;
    return next;
  }

  return {
    write(bytes) {
      checkHeld(backlog + bytes.length, BACKLOG_LIMIT, 'Await processData, and give it smaller parts.');
      while (rest.length + bytes.length >= PIECE) {
        const missing = PIECE - rest.length;
        rest.add(bytes.subarray(0, missing));
        bytes = bytes.subarray(missing);
        // What a page sends without waiting goes into Blobs, which the browser may keep on disk.
        state = update(state, backlog > WINDOW ? new Blob([rest.take()]) : rest.take());
        state.catch(fail);
        backlog += PIECE;
      }
      rest.add(bytes);
      return backlog > WINDOW ? state : undefined;
    },
    async end() {
      const data = rest.take();
      if (!state) return crypto.subtle.digest(name, data);
      const params = {name, state: await state, data};
      return (await withRetry(() => call<FinishDigest>('finishDigest', params, signal))).buffer;
    },
  };
}
