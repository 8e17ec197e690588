import {PdfDict, PdfStream, type PdfObject} from '@libpdf/core';
import {toHex} from '../../encoding/base64.ts';
import {damaged, toBinaryString} from '../read/tail.ts';

/**
 * How an object's parts become bytes. The library's own writer rounds numbers, leaves carriage returns in strings
 * unescaped and encrypts signatures, and an object that is written again must mean exactly what it did.
 */
export interface Encoding {
  name(parsed: string): string;
  string(bytes: Uint8Array): Uint8Array;
  stream(bytes: Uint8Array): Uint8Array;
  /** The `/Contents` of a signature dictionary, which bypasses `string`. */
  signature(dict: PdfDict): Uint8Array | undefined;
}

const DECIMAL = new Intl.NumberFormat('en-US', {useGrouping: false, maximumFractionDigits: 20});

function nameSource(bytes: string): string {
  const escape = (character: string): string => `#${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `/${bytes.replace(/[^!-~]|[#%()/<>[\]{}]/g, escape)}`;
}

export function entriesSource(dict: PdfDict, encoding: Encoding): string {
  const contents = dict.has('ByteRange') ? encoding.signature(dict) : undefined;
  const entries = [...dict].map(([{value: key}, value]) => {
    const source = contents && key === 'Contents' ? `<${toHex(contents)}>` : serialize(value, encoding);
    return `${nameSource(encoding.name(key))} ${source}`;
  });
  return entries.join(' ');
}

/** The object's source, one character for each byte. */
export function serialize(object: PdfObject, encoding: Encoding): string {
  if (object instanceof PdfStream) {
    const data = encoding.stream(object.data);
    return `<<${entriesSource(object, encoding)} /Length ${data.length}>>\nstream\n${toBinaryString(data)}\nendstream`;
  }
  if (object instanceof PdfDict) return `<<${entriesSource(object, encoding)}>>`;
  switch (object.type) {
    case 'null':
      return 'null';
    case 'bool':
      return String(object.value);
    case 'number':
      return DECIMAL.format(object.value);
    case 'name':
      return nameSource(encoding.name(object.value));
    case 'string':
      return `<${toHex(encoding.string(object.bytes))}>`;
    case 'ref':
      return object.toString();
    case 'array':
      return `[${[...object].map((item) => serialize(item, encoding)).join(' ')}]`;
    default:
      throw damaged('it has an object of no known type');
  }
}
