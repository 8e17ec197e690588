export interface DecodedText {
  text: string;
  /** The WHATWG name of the encoding that was used. */
  encoding: string;
  /** The bytes are not what they were declared to be, or are not UTF-8 and declare nothing. */
  guessed: boolean;
}

const BYTE_ORDER_MARKS = [
  {encoding: 'utf-8', mark: [0xef, 0xbb, 0xbf]},
  {encoding: 'utf-16le', mark: [0xff, 0xfe]},
  {encoding: 'utf-16be', mark: [0xfe, 0xff]},
];

/** TextDecoder takes these for Windows-1252, and would accept any byte. */
const ASCII_LABELS = ['ascii', 'us-ascii', 'ansi_x3.4-1968'];

/** Bytes 0x80 to 0x9F. The five that Windows-1252 leaves undefined stay control characters. */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Decodes by BOM, then charset, then UTF-8, else Windows-1252. An encoding is used only if every byte is valid in it. */
export function decodeText(bytes: Uint8Array, charset?: string): DecodedText {
  const bom = BYTE_ORDER_MARKS.find(({mark}) => mark.every((byte, index) => bytes[index] === byte));
  const attempts = [
    ...(bom ? [{label: bom.encoding, start: bom.mark.length}] : []),
    ...(charset ? [{label: charset, start: 0}] : []),
    {label: 'utf-8', start: 0},
  ];
  for (const [index, {label, start}] of attempts.entries()) {
    const decoded = decodeStrictly(bytes.subarray(start), label);
    if (decoded) return {...decoded, guessed: index > 0};
  }
  return {text: decodeWindows1252(bytes), encoding: 'windows-1252', guessed: true};
}

function decodeStrictly(bytes: Uint8Array, label: string): Omit<DecodedText, 'guessed'> | undefined {
  if (ASCII_LABELS.includes(label.trim().toLowerCase()) && bytes.some((byte) => byte > 0x7f)) return undefined;
  try {
    const decoder = new TextDecoder(label, {fatal: true, ignoreBOM: true});
    const {encoding} = decoder;
    return {text: encoding === 'windows-1252' ? decodeWindows1252(bytes) : decoder.decode(bytes), encoding};
  } catch {
    // An unknown label, a "replacement" label or an invalid byte.
    return undefined;
  }
}

/** Some releases of Node decode this encoding as Latin-1. */
function decodeWindows1252(bytes: Uint8Array): string {
  const units = new DataView(new ArrayBuffer(bytes.length * 2));
  bytes.forEach((byte, index) => {
    units.setUint16(index * 2, byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252_HIGH.charCodeAt(byte - 0x80) : byte, true);
  });
  return new TextDecoder('utf-16le').decode(units);
}
