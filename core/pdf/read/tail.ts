import {CardsignError} from '../../errors.ts';

/** Readers look this far for the header, and this far back for `startxref`. */
const REACH = 1024;
const TRAILER_REACH = 64 * 1024;
const WHITE_SPACE = new Set([0, 9, 10, 12, 13, 32]);

/** The newest cross-reference section, which an update must continue. */
export interface Tail {
  /** What the file's offsets count from: the header, which need not be at byte 0. */
  base: number;
  offset: number;
  /** False if `startxref` points at white space before the section, which readers forgive and the library does not. */
  isExact: boolean;
  isStream: boolean;
  /** The trailer's source, one character for each byte. */
  trailer: string;
}

export function damaged(cause: string): CardsignError {
  return new CardsignError(
    'pdf-damaged',
    `This PDF is damaged (${cause}), and cannot be signed without rewriting it. Save a new copy and sign that.`,
  );
}

/** TextDecoder has no true Latin-1. */
export function toBinaryString(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}

export function fromBinaryString(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

function trailerAt(bytes: Uint8Array, section: number): string {
  // A table holds only digits before its trailer, and a stream begins with its dictionary.
  const start = bytes.indexOf('<'.charCodeAt(0), section);
  const text = toBinaryString(bytes.subarray(start, start + TRAILER_REACH));
  const trailer = /^<<.*?>>(?=\s*(?:%[^\r\n]*[\r\n]\s*)*(?:stream|startxref))/s.exec(text);
  if (start < 0 || !trailer) throw damaged('it has no trailer');
  return trailer[0];
}

export function findTail(bytes: Uint8Array): Tail {
  const header = toBinaryString(bytes.subarray(0, REACH)).indexOf('%PDF-');
  if (header < 0) throw new CardsignError('invalid-data', 'The data is not a PDF: it has no %PDF- header.');

  const end = bytes.findLastIndex((byte) => !WHITE_SPACE.has(byte)) + 1;
  const ending = toBinaryString(bytes.subarray(Math.max(0, end - REACH), end));
  const stated = Number([...ending.matchAll(/startxref\s*(\d+)/g)].at(-1)?.[1]);
  if (Number.isNaN(stated)) throw damaged('its end is missing');

  for (const base of [header, 0]) {
    const text = toBinaryString(bytes.subarray(base + stated, base + stated + 64));
    const [found, space = '', table] = /^(\s*)(?:(xref)|\d+\s+\d+\s+obj)/.exec(text) ?? [];
    if (!found) continue;
    const offset = stated + space.length;
    return {base, offset, isExact: !space, isStream: !table, trailer: trailerAt(bytes, base + offset)};
  }
  throw damaged('its cross-reference table is not where it says');
}
