import {PdfRef, PdfStream} from '@libpdf/core';
import {CardsignError} from '../../errors.ts';
import type {PdfFile} from './file.ts';
import {fromBinaryString, toBinaryString} from './tail.ts';

const CHUNK = 1024 * 1024;
const OVERLAP = 1024;
const ESCAPED_NAME = /\/((?=[^/]{0,400}#[89a-f])[^\0- ()<>[\]{}/%]{1,400})(?=[\0- ()<>[\]{}/%])/gi;
const OBJECT_STREAM = /(?<=\s)(\d{1,10})\s+0\s+obj(?:(?!endobj).){0,400}?\/ObjStm/gs;

function* matchesIn(bytes: Uint8Array, pattern: RegExp): Generator<string> {
  for (let at = 0; at < bytes.length; at += CHUNK) {
    for (const [, found = ''] of toBinaryString(bytes.subarray(at, at + CHUNK + OVERLAP)).matchAll(pattern))
      yield found;
  }
}

function* sources(file: PdfFile): Generator<Uint8Array> {
  yield file.bytes;
  for (const number of new Set(matchesIn(file.bytes, OBJECT_STREAM))) {
    const stream = file.resolve(PdfRef.of(Number(number)));
    if (stream instanceof PdfStream && stream.getName('Type')?.value === 'ObjStm') yield file.decode(stream);
  }
}

function escapedNames(file: PdfFile): Map<string, Set<string>> {
  const names = new Map<string, Set<string>>();
  for (const source of sources(file)) {
    for (const written of matchesIn(source, ESCAPED_NAME)) {
      const name = written.replace(/#([\da-f]{2})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
      const parsed = new TextDecoder().decode(fromBinaryString(name));
      names.set(parsed, (names.get(parsed) ?? new Set<string>()).add(name));
    }
  }
  return names;
}

/**
 * Gives a parsed name's true bytes, one character for each. The library reads `#` escapes as UTF-8, which loses a font's
 * name in Shift-JIS or Latin-1; written back so, the page would lose that font. Such names are looked up in the file.
 */
export function nameSpeller(file: PdfFile): (parsed: string) => string {
  let names: Map<string, Set<string>> | undefined;
  return (parsed) => {
    if (!/[^\0-\x7f]/.test(parsed)) return parsed;
    names ??= escapedNames(file);
    const [name = parsed, other] = names.get(parsed) ?? [];
    if (other === undefined && !/[^\0-\xff]/.test(name)) return name;
    throw new CardsignError('pdf-damaged', 'This PDF has names in an old encoding that signing could not keep intact.');
  };
}
