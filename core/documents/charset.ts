import type {MediaType} from '../text/media-type.ts';
import {kindOf, type DocumentKind} from './kinds.ts';

const XML_DECLARATION = /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)["']/;
const META_CHARSET = /<meta\s[^>]*?\bcharset\s*=\s*["']?([\w.:-]+)/i;
const DECLARATIONS: Partial<Record<DocumentKind, RegExp>> = {
  xml: XML_DECLARATION,
  svg: XML_DECLARATION,
  html: META_CHARSET,
};

/** The media type's charset, or else the one that the markup names near its start. */
export function charsetOf(bytes: Uint8Array, type: MediaType): string | undefined {
  const declared = DECLARATIONS[kindOf(type)]?.exec(String.fromCharCode(...bytes.subarray(0, 1024)))?.[1];
  // A declaration that could be read byte by byte is not in UTF-16, though .NET often writes that it is.
  const isWide = declared !== undefined && /^(utf-?16|ucs-?2|unicode|csunicode|iso-10646)/i.test(declared);
  return type.charset ?? (isWide ? undefined : declared);
}
