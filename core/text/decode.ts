import {pacer} from './pace.ts';

/** How some bytes are to be read as text. */
export interface TextEncoding {
  /** The WHATWG name of the encoding. */
  encoding: string;
  /** The length of the byte order mark. */
  start: number;
  /** The bytes are not what they were declared to be, or are not UTF-8 and declare nothing. */
  guessed: boolean;
}

/** V8 makes strings of this size three times as fast as larger ones. */
export const CHUNK_BYTES = 64 * 1024;

const BYTE_ORDER_MARKS = [
  {encoding: 'utf-8', mark: [0xef, 0xbb, 0xbf]},
  {encoding: 'utf-16le', mark: [0xff, 0xfe]},
  {encoding: 'utf-16be', mark: [0xfe, 0xff]},
];

/** TextDecoder takes these for Windows-1252, and would accept any byte. */
const ASCII_LABELS = ['ascii', 'us-ascii', 'ansi_x3.4-1968'];

/** Bytes 0x80 to 0x9F. The five that Windows-1252 leaves undefined stay control characters. */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Thrown through a reader, to start it again with the next encoding. */
class Undecodable extends Error {}

/**
 * Gives `read` the text in pieces, all of which it must take. The encoding is the BOM's, then the charset, then UTF-8,
 * else Windows-1252, and is kept only if every byte is valid in it. So `read` may be run again, but good text is
 * decoded once.
 */
export async function readDecoded<Result>(
  bytes: Uint8Array,
  charset: string | undefined,
  read: (chunks: AsyncIterable<string>, encoding: TextEncoding) => Promise<Result>,
): Promise<Result> {
  const bom = BYTE_ORDER_MARKS.find(({mark}) => mark.every((byte, index) => bytes[index] === byte));
  const attempts = [
    ...(bom ? [{label: bom.encoding, start: bom.mark.length}] : []),
    ...(charset ? [{label: charset, start: 0}] : []),
    {label: 'utf-8', start: 0},
  ];
  for (const [index, {label, start}] of attempts.entries()) {
    try {
      const {encoding} = decoding(() => new TextDecoder(label));
      const chunks = decodeChunks(bytes.subarray(start), encoding);
      const isAscii = ASCII_LABELS.includes(label.trim().toLowerCase());
      return await read(isAscii ? onlyAscii(chunks) : chunks, {encoding, start, guessed: index > 0});
    } catch (error) {
      if (!(error instanceof Undecodable)) throw error;
    }
  }
  return read(decodeChunks(bytes, 'windows-1252'), {encoding: 'windows-1252', start: 0, guessed: true});
}

/** The text in pieces that end between characters, with pauses, so that no size of data blocks the thread. */
async function* decodeChunks(bytes: Uint8Array, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, {fatal: true, ignoreBOM: true});
  const pace = pacer();
  for (let offset = 0; offset < bytes.length; offset += CHUNK_BYTES) {
    const chunk = bytes.subarray(offset, offset + CHUNK_BYTES);
    const stream = offset + CHUNK_BYTES < bytes.length;
    yield encoding === 'windows-1252' ? decodeWindows1252(chunk) : decoding(() => decoder.decode(chunk, {stream}));
    await pace();
  }
}

async function* onlyAscii(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  for await (const chunk of chunks) {
    if (/\P{ASCII}/u.test(chunk)) throw new Undecodable();
    yield chunk;
  }
}

/** The step fails at an unknown label, a "replacement" label or an invalid byte. */
function decoding<Result>(step: () => Result): Result {
  try {
    return step();
  } catch {
    throw new Undecodable();
  }
}

/** For data that is known to be small. */
export function decodeText(bytes: Uint8Array, charset?: string): Promise<Omit<TextEncoding, 'start'> & {text: string}> {
  return readDecoded(bytes, charset, async (chunks, {encoding, guessed}) => {
    let text = '';
    for await (const chunk of chunks) text += chunk;
    return {text, encoding, guessed};
  });
}

/** Some releases of Node decode this encoding as Latin-1. */
export function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252_HIGH.charAt(control.charCodeAt(0) - 0x80));
}
