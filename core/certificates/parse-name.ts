import {AsnConvert} from '@peculiar/asn1-schema';
import {AttributeValue} from '@peculiar/asn1-x509';
import {fromHex} from '../encoding/base64.ts';
import {oidOfAttribute} from './attribute-types.ts';
import {fromAsnAttribute, type Name, type NameAttribute} from './name.ts';

/** Each pattern reads one `type=value` and the separator after it. */
const ATTRIBUTE_PATTERNS = {
  /** RFC 4514, with the quotes, spaces and semicolons of RFC 1779. */
  commas:
    /\s*(?<type>[\w.-]+)\s*=\s*(?:"(?<quoted>(?:\\.|""|[^"\\])*)"\s*|(?![\s"])(?<plain>(?:\\.|[^,;+\\])*))(?:(?<separator>[,;+])|$)/suy,
  /** OpenSSL's one-line form, where `/` and `+` separate only if a type follows. */
  slashes:
    /\s*(?<type>[\w.-]+)\s*=\s*(?:"(?<quoted>(?:\\.|""|[^"\\])*)"\s*|(?![\s"])(?<plain>(?:\\.|[^\\])*?))(?:(?<separator>[/+])(?=\s*[\w.-]+\s*=)|\/?$)/suy,
};

/** Reads a distinguished name, keeping its RDNs in the order written. Throws an Error that says what is wrong. */
export function parseName(input: string): Name {
  const slashes = input.trimStart().startsWith('/');
  const text = slashes ? input.trimStart().slice(1) : input;
  const pattern = new RegExp(ATTRIBUTE_PATTERNS[slashes ? 'slashes' : 'commas']);

  const name: NameAttribute[][] = [];
  let rdn: NameAttribute[] = [];
  for (;;) {
    const position = pattern.lastIndex;
    const groups = pattern.exec(text)?.groups;
    if (!groups) throw new Error(`expected type=value at ${JSON.stringify(text.slice(position, position + 32))}`);
    rdn.push(toAttribute(groups));
    if (groups.separator === '+') continue;
    name.push(rdn);
    rdn = [];
    if (!groups.separator) return name;
  }
}

function toAttribute({type = '', quoted, plain = ''}: Partial<Record<string, string>>): NameAttribute {
  const oid = oidOfAttribute(type);
  if (!oid) throw new Error(`the attribute type ${type} is unknown; give its OID`);
  if (quoted !== undefined)
    return {oid, value: unescapeValue(quoted.replace(/(\\.)|""/gs, (_, escape?: string) => escape ?? '"'))};

  const der = /^#((?:[\da-f]{2})+)\s*$/i.exec(plain)?.[1];
  if (der) return fromAsnAttribute(oid, AsnConvert.parse(fromHex(der), AttributeValue));
  return {oid, value: unescapeValue(plain)};
}

/** A backslash escapes one character, or one byte of UTF-8 as `\C3` or OpenSSL's `\xC3`. */
function unescapeValue(value: string): string {
  return value.replace(/(?:\\x?[\da-f]{2})+|\\(.)/gis, (bytes, character?: string) => {
    if (character) return character;
    return new TextDecoder('utf-8', {fatal: true, ignoreBOM: true}).decode(fromHex(bytes.replace(/\\x?/gi, '')));
  });
}
