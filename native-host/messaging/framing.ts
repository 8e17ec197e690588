/** Native messaging frames: a 32-bit length, then UTF-8 JSON. Every supported system is little-endian. */
import {CardsignError} from '../../core/errors.ts';

const HEADER_BYTES = 4;
const MAX_REQUEST_BYTES = 64 * 1024 * 1024;
/** A browser disconnects a host that sends more. */
const MAX_REPLY_BYTES = 1024 * 1024;

function checkSize(what: string, length: number, limit: number): void {
  if (length > limit) throw new CardsignError('too-large', `${what} of ${length} bytes is over the limit of ${limit}.`);
}

export function encodeFrame(message: unknown): Buffer {
  const body = Buffer.from(JSON.stringify(message));
  checkSize('A reply', body.length, MAX_REPLY_BYTES);
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32LE(body.length);
  return Buffer.concat([header, body]);
}

/** Yields the body of each frame. Throws at a length over the limit, since what follows cannot be trusted. */
export async function* readFrames(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let chunks: Buffer[] = [];
  let buffered = 0;
  let needed = HEADER_BYTES;
  let inBody = false;
  for await (const chunk of input) {
    chunks.push(chunk);
    buffered += chunk.length;
    if (buffered < needed) continue;
    let rest = Buffer.concat(chunks);
    while (rest.length >= needed) {
      const part = rest.subarray(0, needed);
      rest = rest.subarray(needed);
      if (inBody) yield part;
      needed = inBody ? HEADER_BYTES : part.readUInt32LE();
      inBody = !inBody;
      checkSize('A request', needed, MAX_REQUEST_BYTES);
    }
    chunks = [rest];
    buffered = rest.length;
  }
}
