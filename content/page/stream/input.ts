import {CardsignError} from '../../../core/errors.ts';
import {checkWellFormed, viewOf} from '../arguments.ts';

/** Turns a stream's chunks into bytes. Half a surrogate pair at the end of a string waits for the next one. */
export class Input {
  #half = '';

  toBytes(chunk: unknown): Uint8Array {
    if (typeof chunk === 'string') {
      const text = this.#half + chunk;
      this.#half = /[\ud800-\udbff]/.exec(text.slice(-1))?.[0] ?? '';
      return encode(this.#half ? text.slice(0, -1) : text);
    }
    const bytes = viewOf(chunk);
    if (!bytes) throw new CardsignError('invalid-argument', 'processData takes a string or a BufferSource.');
    if (bytes.length > 0) this.endText();
    return bytes;
  }

  /** Throws if half a pair is still waiting. */
  endText(): void {
    if (this.#half) encode(this.#half);
  }
}

function encode(text: string): Uint8Array {
  checkWellFormed(text);
  return new TextEncoder().encode(text);
}
