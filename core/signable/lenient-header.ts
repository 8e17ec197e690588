/**
 * Verifiers are careless with base64 and JSON in many ways. Text that any of them could take for the start of a JWS
 * must not be signed as plain text, where its header would go unchecked and unseen.
 */

/** One way to read base64. */
interface Reading {
  /** The digits beyond the first 62 that it knows. */
  symbols: string;
  /** What it makes of any other character. Node looks only at the low byte. */
  foreign: 'skip' | 'low-byte' | 'zero';
  restartsAfterPadding: boolean;
}

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

const READINGS: readonly Reading[] = ['-_', '+/', '-_+/'].flatMap((symbols) =>
  (['skip', 'low-byte', 'zero'] as const).flatMap((foreign) =>
    [false, true].map((restartsAfterPadding) => ({symbols, foreign, restartsAfterPadding})),
  ),
);

/** What a parser may pass over: white space, the zeros of UTF-16 and UTF-32, and byte order marks. */
const FILLER = /[\0- \xbb\xbf\xef\xfe\xff]/;
/** An object, or a comment or guard that some parsers allow before one. */
const OPENERS = '{/#)';
const HEADER_MEMBER = /origin|["']alg["']/i;

function digitOf(unit: number, {symbols, foreign}: Reading): number | undefined {
  const character = String.fromCharCode(foreign === 'low-byte' ? unit & 0xff : unit);
  if (DIGITS.includes(character)) return DIGITS.indexOf(character);
  if (symbols.includes(character)) return DIGITS.length + (symbols.indexOf(character) % 2);
  return foreign === 'zero' ? 0 : undefined;
}

/** The decoded bytes as Latin-1 without fillers. Empty as soon as they cannot be a JSON object. */
function decode(text: string, reading: Reading): string {
  let decoded = '';
  let bits = 0;
  let count = 0;
  for (let index = 0; index < text.length; index++) {
    const isRestart = reading.restartsAfterPadding && text[index] === '=';
    if (isRestart) count = 0;
    const digit = isRestart ? undefined : digitOf(text.charCodeAt(index), reading);
    if (digit === undefined) continue;
    bits = (bits << 6) | digit;
    count += 6;
    if (count < 8) continue;
    count -= 8;
    const character = String.fromCharCode((bits >> count) & 0xff);
    if (FILLER.test(character)) continue;
    if (decoded === '' && !OPENERS.includes(character)) return '';
    decoded += character;
  }
  return decoded;
}

function withoutEscapes(json: string): string {
  return json
    .replace(/\\(?:u00|x)([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replaceAll('\\', '');
}

export function couldBeReadAsJws(text: string): boolean {
  // In the JSON serialization, a header may hold dots that a decoder skips, so any dot may be the separator.
  const header = text.slice(0, Math.max(text.lastIndexOf('.'), 0));
  return READINGS.some((reading) => HEADER_MEMBER.test(withoutEscapes(decode(header, reading))));
}
