import {CardsignError} from '../../errors.ts';

/** Readers look this far for the header, and this far back for `startxref`. */
const REACH = 1024;
const TRAILER_REACHES = [1024, 64 * 1024];
const TRAILER = /^<<.*?>>(?=\s*(?:%[^\r\n]*[\r\n]\s*)*(?:stream|startxref|\d+\s+\d+\s+obj))/s;
const WHITE_SPACE = new Set([0, 9, 10, 12, 13, 32]);

/** A cross-reference table or stream. */
export interface Section {
  offset: number;
  /** The white space between where the section is said to be and where it is. Readers forgive it. */
  slack: number;
  isStream: boolean;
  trailerOffset: number;
  /** The trailer's source, one character for each byte. */
  trailer: string;
}

/** The newest section, which an update must continue. */
export interface Tail extends Section {
  /** What the file's offsets count from: the header, which need not be at byte 0. */
  base: number;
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

export function sectionAt(body: Uint8Array, stated: number): Section | undefined {
  const start = toBinaryString(body.subarray(stated, stated + 64));
  const [found, space = '', table] = /^(\s*)(?:(xref)|\d+\s+\d+\s+obj)/.exec(start) ?? [];
  // A table holds only digits before its trailer, and a stream begins with its dictionary.
  const trailerOffset = found ? body.indexOf('<'.charCodeAt(0), stated) : -1;
  if (trailerOffset < 0) return undefined;
  for (const reach of TRAILER_REACHES) {
    const trailer = TRAILER.exec(toBinaryString(body.subarray(trailerOffset, trailerOffset + reach)))?.[0];
    if (trailer) return {offset: stated + space.length, slack: space.length, isStream: !table, trailerOffset, trailer};
  }
  return undefined;
}

export function findTail(bytes: Uint8Array): Tail {
  const header = toBinaryString(bytes.subarray(0, REACH)).indexOf('%PDF-');
  if (header < 0) throw new CardsignError('invalid-data', 'The data is not a PDF: it has no %PDF- header.');

  const end = bytes.findLastIndex((byte) => !WHITE_SPACE.has(byte)) + 1;
  const ending = toBinaryString(bytes.subarray(Math.max(0, end - REACH), end));
  const stated = Number([...ending.matchAll(/startxref\s*(\d+)/g)].at(-1)?.[1]);
  if (Number.isNaN(stated)) throw damaged('its end is missing');

  for (const base of [header, 0]) {
    const section = sectionAt(bytes.subarray(base), stated);
    if (section) return {...section, base};
  }
  throw damaged('its cross-reference table is not where it says');
}
