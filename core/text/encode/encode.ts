/** Text in a page's charset, byte for byte as a form of that page would send it (WHATWG Encoding Standard). */
import {utf8, type Bytes} from '../../encoding/bytes.ts';
import {CardsignError} from '../../errors.ts';
import {Iso2022JpEncoder} from './iso-2022-jp.ts';
import {characterTable} from './tables.ts';

export interface EncodedText {
  bytes: Bytes;
  /** The WHATWG name of the encoding. */
  encoding: string;
  /** The encoding lacks some character, which is written as `&#N;`. */
  hasReferences: boolean;
}

interface Encoder {
  prepare?(text: string): string;
  /** Nothing for a character that the encoding lacks. */
  encode(character: string): readonly number[] | undefined;
  end?(): readonly number[];
}

/** A page may be in these, but its forms are sent in UTF-8. */
const SENT_AS_UTF8 = /^(utf-16[bl]e|replacement)$/i;

function outputEncoding(charset: string): string {
  try {
    const encoding = SENT_AS_UTF8.test(charset) ? charset : new TextDecoder(charset).encoding;
    return SENT_AS_UTF8.test(encoding) ? 'utf-8' : encoding;
  } catch (cause) {
    throw new CardsignError('invalid-argument', `The charset ${JSON.stringify(charset)} is not known.`, {cause});
  }
}

/** GB18030 counts the characters past U+FFFF off in four digits, of 126 and 10 values by turns. */
function supplementaryInGb18030(character: string): number[] | undefined {
  const index = (character.codePointAt(0) ?? 0) - 0x10000;
  if (index < 0) return undefined;
  const digit = (unit: number, base: number): number => Math.floor(index / unit) % base;
  return [0x90 + digit(12_600, 126), 0x30 + digit(1260, 10), 0x81 + digit(10, 126), 0x30 + digit(1, 10)];
}

function encoderFor(encoding: string): Encoder {
  if (encoding === 'iso-2022-jp') return new Iso2022JpEncoder();
  const table = characterTable(encoding);
  const compute = encoding === 'gb18030' ? supplementaryInGb18030 : undefined;
  return {encode: (character) => table.get(character) ?? compute?.(character)};
}

export function encodeText(text: string, charset: string): EncodedText {
  const encoding = outputEncoding(charset);
  if (encoding === 'utf-8') return {bytes: utf8(text), encoding, hasReferences: false};

  const encoder = encoderFor(encoding);
  const bytes: number[] = [];
  let hasReferences = false;
  function write(characters: string): void {
    for (const character of characters) {
      const sequence = encoder.encode(character);
      hasReferences ||= !sequence;
      if (sequence) bytes.push(...sequence);
      else write(`&#${character.codePointAt(0) ?? 0};`);
    }
  }
  write((encoder.prepare?.(text) ?? text).toWellFormed());
  bytes.push(...(encoder.end?.() ?? []));
  return {bytes: Uint8Array.from(bytes), encoding, hasReferences};
}
