import type {Bytes} from '../../../core/encoding/bytes.ts';
import {CardsignError} from '../../../core/errors.ts';

export const MIB = 1024 * 1024;

export type StreamResult = ArrayBuffer | boolean;

/** Where a stream's input goes. */
export interface Sink {
  /** Copies the bytes before it returns. A promise asks the page to wait before it writes more. */
  write(bytes: Uint8Array): Promise<unknown> | undefined;
  end(): Promise<StreamResult>;
}

/** Gathers input of any split into one buffer, so that many small writes cost no more than a large one. */
export class Collector {
  #buffer = new Uint8Array();
  length = 0;

  add(bytes: Uint8Array): void {
    const length = this.length + bytes.length;
    if (length > this.#buffer.length) {
      const larger = new Uint8Array(Math.max(length, 2 * this.length));
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer.set(bytes, this.length);
    this.length = length;
  }

  /** A copy of what was added, after which the collector is empty. */
  take(): Bytes {
    const bytes = this.#buffer.slice(0, this.length);
    this.length = 0;
    return bytes;
  }
}

export function checkHeld(size: number, limit: number, advice: string): void {
  if (size > limit) throw new CardsignError('too-large', `This stream holds at most ${limit / MIB} MiB. ${advice}`);
}
