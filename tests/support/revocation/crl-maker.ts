// CRLs of any shape and size, and the extensions that point to them.
import {sign, X509Certificate} from 'node:crypto';
import {AsnConvert} from '@peculiar/asn1-schema';
import * as x509 from '@peculiar/asn1-x509';
import {DAY, extension, type Party} from '../certificate-maker.ts';

const ECDSA_WITH_SHA_256 = Buffer.from('300a06082a8648ce3d040302', 'hex');

export interface CrlShape {
  entries?: Buffer[];
  thisUpdate?: number;
  /** `null` leaves it out. */
  nextUpdate?: number | null;
  extensions?: x509.Extension[];
}

/** Written here, since the ASN.1 library would take minutes over a million entries. */
function tlv(tag: number, parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const length = [];
  for (let rest = content.length; rest > 0; rest >>>= 8) length.unshift(rest & 0xff);
  const header = content.length < 0x80 ? [tag, content.length] : [tag, 0x80 + length.length, ...length];
  return Buffer.concat([Buffer.from(header), content]);
}

const encode = (value: object): Buffer => Buffer.from(AsnConvert.serialize(value));
const time = (at: number): Buffer => encode(new x509.Time(new Date(at - (at % 1000))));

export function serialOf(certificate: Buffer): Buffer {
  return Buffer.from(new X509Certificate(certificate).serialNumber, 'hex');
}

/** Makes entries that differ in their serial number only. */
export function entryMaker(reason = x509.CRLReasons.keyCompromise, ...extensions: x509.Extension[]) {
  const all = [extension(x509.id_ce_cRLReasons, new x509.CRLReason(reason), false), ...extensions];
  const rest = [time(Date.now() - 2 * DAY), tlv(0x30, all.map(encode))];
  return (serial: Buffer): Buffer => tlv(0x30, [tlv(0x02, [serial]), ...rest]);
}

export function entry(certificate: Buffer, ...details: Parameters<typeof entryMaker>): Buffer {
  return entryMaker(...details)(serialOf(certificate));
}

export function makeCrl(issuer: Party, shape: CrlShape = {}): Buffer {
  const {entries = [], thisUpdate = Date.now() - DAY, nextUpdate = Date.now() + DAY, extensions = []} = shape;
  const body = tlv(0x30, [
    tlv(0x02, [Buffer.of(1)]),
    ECDSA_WITH_SHA_256,
    encode(issuer.name),
    time(thisUpdate),
    ...(nextUpdate === null ? [] : [time(nextUpdate)]),
    ...(entries.length > 0 ? [tlv(0x30, entries)] : []),
    ...(extensions.length > 0 ? [tlv(0xa0, [tlv(0x30, extensions.map(encode))])] : []),
  ]);
  return tlv(0x30, [body, ECDSA_WITH_SHA_256, tlv(0x03, [Buffer.of(0), sign('sha256', body, issuer.key)])]);
}

export function crlToPem(crl: Buffer): string {
  return `-----BEGIN X509 CRL-----\n${crl.toString('base64').replace(/.{1,64}/g, '$&\n')}-----END X509 CRL-----\n`;
}

export function numbered(number: number, base?: number): x509.Extension[] {
  const delta = base === undefined ? [] : [extension(x509.id_ce_deltaCRLIndicator, new x509.CRLNumber(base))];
  return [extension(x509.id_ce_cRLNumber, new x509.CRLNumber(number), false), ...delta];
}

export function pointName(...addresses: string[]): x509.DistributionPointName {
  const fullName = addresses.map((uniformResourceIdentifier) => new x509.GeneralName({uniformResourceIdentifier}));
  return new x509.DistributionPointName({fullName});
}

export function pointAt(point: Partial<x509.DistributionPoint>, oid = x509.id_ce_cRLDistributionPoints) {
  return extension(oid, new x509.CRLDistributionPoints([new x509.DistributionPoint(point)]), false);
}

export function crlAt(...addresses: string[]): x509.Extension {
  return pointAt({distributionPoint: pointName(...addresses)});
}

export function scoped(scope: Partial<x509.IssuingDistributionPoint>): x509.Extension {
  return extension(x509.id_ce_issuingDistributionPoint, new x509.IssuingDistributionPoint(scope));
}
