import type {AttributeValue, Name as AsnName} from '@peculiar/asn1-x509';
import {toHex} from '../encoding/base64.ts';
import {oidOfAttribute, spellAttribute} from './attribute-types.ts';

export interface NameAttribute {
  oid: string;
  value: string;
  /** The value is no string, and `value` is its DER in hexadecimal. */
  opaque?: true;
}

/** Relative distinguished names in DER order: the country comes first. */
export type Name = readonly (readonly NameAttribute[])[];

export function fromAsnName(name: AsnName): Name {
  return Array.from(name, (rdn) => Array.from(rdn, ({type, value}) => fromAsnAttribute(type, value)));
}

export function fromAsnAttribute(oid: string, value: AttributeValue): NameAttribute {
  if (value.anyValue) return {oid, value: toHex(new Uint8Array(value.anyValue)), opaque: true};
  return {oid, value: value.toString()};
}

/** The RFC 4514 string. */
export function formatName(name: Name): string {
  return name
    .map((rdn) => rdn.map(formatAttribute).join('+'))
    .reverse()
    .join(',');
}

function formatAttribute({oid, value, opaque}: NameAttribute): string {
  return `${spellAttribute(oid)}=${opaque ? `#${value}` : escapeValue(value)}`;
}

/** Readers skip any white space after the `=`, and would take a `#` behind it for the start of DER. */
function escapeValue(value: string): string {
  return value
    .replace(/["+,;<>\\]|^[ #]| $/g, '\\$&')
    .replace(/\0|^\s/g, (character) => encodeURIComponent(character).replaceAll('%', '\\'));
}

/** Equal for names that differ only in case, spacing, string type or the order within one RDN. */
export function comparisonKey(name: Name): string {
  return JSON.stringify(name.map((rdn) => rdn.map(foldAttribute).sort()));
}

function foldAttribute({oid, value, opaque}: NameAttribute): string {
  // Through upper case, so that ß meets SS.
  const folded = value.normalize('NFKC').toUpperCase().toLowerCase().replace(/\s+/g, ' ').trim();
  return `${oid}${opaque ? '#' : '='}${folded}`;
}

export function sameName(a: Name, b: Name): boolean {
  return a.length === b.length && comparisonKey(a) === comparisonKey(b);
}

/** The most specific text of a type such as `CN`, if the name has any. */
export function attributeOf(name: Name, type: string): string | undefined {
  const wanted = oidOfAttribute(type);
  return name.flat().findLast(({oid, value, opaque}) => oid === wanted && !opaque && value.trim() !== '')?.value;
}
