/** The values that certificates, CRLs and OCSP responses share, decoded by the ASN.1 library. */
import {AsnConvert} from '@peculiar/asn1-schema';
import * as x509 from '@peculiar/asn1-x509';
import {comparisonKey, fromAsnName, type Name} from '../../../core/certificates/name.ts';
import {encodingOf, Members, type Element} from './elements.ts';

export function decode<T>(element: Element, schema: new () => T): T {
  return AsnConvert.parse(new Uint8Array(encodingOf(element)), schema);
}

export function readTime(element: Element): number {
  const time = decode(element, x509.Time).getTime().getTime();
  if (Number.isNaN(time)) throw new Error('one of its times is not a date');
  return time;
}

/** From the explicit tag around them. */
export function readExtensions(tagged: Element | undefined): x509.Extension[] {
  return tagged ? Array.from(new Members(tagged).enter(), (element) => decode(element, x509.Extension)) : [];
}

export function findExtension(extensions: readonly x509.Extension[], oid: string): Buffer | undefined {
  const extension = extensions.find(({extnID}) => extnID === oid);
  return extension && Buffer.from(extension.extnValue.buffer);
}

export function readExtension<T>(
  extensions: readonly x509.Extension[],
  oid: string,
  schema: new () => T,
): T | undefined {
  const value = findExtension(extensions, oid);
  return value && AsnConvert.parse(new Uint8Array(value), schema);
}

/** The OID of a critical extension that is not among those understood. */
export function unknownCritical(extensions: readonly x509.Extension[], known: readonly string[]): string | undefined {
  return extensions.find(({critical, extnID}) => critical && !known.includes(extnID))?.extnID;
}

export function directoryKey(name: Name): string {
  return `directory ${comparisonKey(name)}`;
}

/** Equal for general names that match. */
export function generalNameKey(name: x509.GeneralName): string {
  if (name.directoryName) return directoryKey(fromAsnName(name.directoryName));
  const uri = name.uniformResourceIdentifier;
  if (uri !== undefined) return `uri ${uri.replace(/^[^/]*\/\/[^/]*/, (start) => start.toLowerCase())}`;
  return `other ${Buffer.from(AsnConvert.serialize(name)).toString('hex')}`;
}
