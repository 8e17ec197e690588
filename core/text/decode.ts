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

const CHUNK_BYTES = 256 * 1024;

const BYTE_ORDER_MARKS = [
  {encoding: 'utf-8', mark: [0xef, 0xbb, 0xbf]},
  {encoding: 'utf-16le', mark: [0xff, 0xfe]},
  {encoding: 'utf-16be', mark: [0xfe, 0xff]},
];

/** TextDecoder takes these for Windows-1252, and would accept any byte. */
const ASCII_LABELS = ['ascii', 'us-ascii', 'ansi_x3.4-1968'];

/** Bytes 0x80 to 0x9F. The five that Windows-1252 leaves undefined stay control characters. */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** By BOM, then charset, then UTF-8, else Windows-1252. An encoding is chosen only if every byte is valid in it. */
export async function findEncoding(bytes: Uint8Array, charset?: string): Promise<TextEncoding> {
  const bom = BYTE_ORDER_MARKS.find(({mark}) => mark.every((byte, index) => bytes[index] === byte));
  const attempts = [
    ...(bom ? [{label: bom.encoding, start: bom.mark.length}] : []),
    ...(charset ? [{label: charset, start: 0}] : []),
    {label: 'utf-8', start: 0},
  ];
  for (const [index, {label, start}] of attempts.entries()) {
    const encoding = await encodingIfValid(bytes, label, start);
    if (encoding) return {encoding, start, guessed: index > 0};
  }
  return {encoding: 'windows-1252', start: 0, guessed: true};
}

/** The text in pieces that end between characters, with pauses, so that no size of data blocks the thread. */
export async function* decodeChunks(
  bytes: Uint8Array,
  {encoding, start}: Pick<TextEncoding, 'encoding' | 'start'>,
): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, {fatal: true, ignoreBOM: true});
  const pace = pacer();
  for (let offset = start; offset < bytes.length; offset += CHUNK_BYTES) {
    const chunk = bytes.subarray(offset, offset + CHUNK_BYTES);
    const stream = offset + CHUNK_BYTES < bytes.length;
    yield encoding === 'windows-1252' ? decodeWindows1252(chunk) : decoder.decode(chunk, {stream});
    await pace();
  }
}

/** For data that is known to be small. */
export async function decodeText(
  bytes: Uint8Array,
  charset?: string,
): Promise<Omit<TextEncoding, 'start'> & {text: string}> {
  const {encoding, start, guessed} = await findEncoding(bytes, charset);
  let text = '';
  for await (const chunk of decodeChunks(bytes, {encoding, start})) text += chunk;
  return {text, encoding, guessed};
}

async function encodingIfValid(bytes: Uint8Array, label: string, start: number): Promise<string | undefined> {
  const isAscii = ASCII_LABELS.includes(label.trim().toLowerCase());
  try {
    const {encoding} = new TextDecoder(label);
    if (encoding === 'windows-1252' && !isAscii) return encoding;
    for await (const chunk of decodeChunks(bytes, {encoding, start})) {
      if (isAscii && /\P{ASCII}/u.test(chunk)) return undefined;
    }
    return encoding;
  } catch {
    // An unknown label, a "replacement" label or an invalid byte.
    return undefined;
  }
}

/** Some releases of Node decode this encoding as Latin-1. */
export function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252_HIGH.charAt(control.charCodeAt(0) - 0x80));
}
