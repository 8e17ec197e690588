/** The index of a CRL: a hash table of where its entries lie. Only an entry that is asked for is decoded. */
import * as x509 from '@peculiar/asn1-x509';
import {messageOf} from '../../../../core/errors.ts';
import {contentOf, elementAt, Members, TAG, type Element} from '../elements.ts';
import type {Revoked} from '../inquiry.ts';
import {decode, generalNameKey, readExtension, readTime} from '../values.ts';
import type {Crl} from './read.ts';

/** The last arcs of 2.5.29: reason code, hold instruction, invalidity date and certificate issuer. */
const CERTIFICATE_ISSUER = 29;
const UNDERSTOOD = [21, 23, 24, CERTIFICATE_ISSUER];
/** Two headers, a byte of serial number and a UTCTime. */
const SMALLEST_ENTRY = 20;

interface Index {
  /** Offsets of entries, with 0 for a free slot. A collision takes the next one. */
  slots: Uint32Array;
  /** Offsets of the entries that name the issuer of themselves and of those that follow. */
  issuerChanges: number[];
}

const indexes = new WeakMap<Crl, Index | Error>();

/** Throws if any entry is not understood: RFC 5280 then forbids using the CRL at all. */
export function findEntries(crl: Crl, issuerKey: string, serial: Buffer): Revoked[] {
  if (!crl.entries) return [];
  const {data} = crl.entries;
  const {slots, issuerChanges} = indexOf(crl, crl.entries);
  const wanted = withoutPadding(serial);
  const found: Revoked[] = [];
  let slot = hash(serial, 0, serial.length) % slots.length;
  for (let offset = slots[slot]; offset; offset = slots[(slot = (slot + 1) % slots.length)]) {
    const entry = elementAt(data, offset);
    if (!withoutPadding(contentOf(new Members(entry).take())).equals(wanted)) continue;
    const change = issuerChanges.findLast((start) => start <= entry.start);
    const issuers = change === undefined ? [crl.issuerKey] : readEntry(elementAt(data, change)).issuers;
    if (issuers.includes(issuerKey)) found.push(readEntry(entry).status);
  }
  return found;
}

function indexOf(crl: Crl, entries: Element): Index {
  let index = indexes.get(crl);
  try {
    index ??= buildIndex(entries, crl.scope.indirect);
  } catch (cause) {
    index = new Error(`an entry cannot be used: ${messageOf(cause)}`, {cause});
  }
  indexes.set(crl, index);
  if (index instanceof Error) throw index;
  return index;
}

function buildIndex({data, contentStart, end}: Element, indirect: boolean): Index {
  const slots = new Uint32Array(2 * Math.ceil((end - contentStart) / SMALLEST_ENTRY) + 1);
  const issuerChanges = [];
  for (let position = contentStart; position < end;) {
    const entry = elementAt(data, position, end);
    const serial = elementAt(data, entry.contentStart, entry.end);
    const date = elementAt(data, serial.end, entry.end);
    if (entry.tag !== TAG.sequence || serial.tag !== TAG.integer || entry.end - position < SMALLEST_ENTRY)
      throw new Error('it is malformed');
    if (date.end < entry.end && scanExtensions(elementAt(data, date.end, entry.end))) {
      if (!indirect) throw new Error('it names another issuer, and the CRL is not indirect');
      issuerChanges.push(position);
    }
    let slot = hash(data, serial.contentStart, serial.end) % slots.length;
    while (slots[slot]) slot = (slot + 1) % slots.length;
    slots[slot] = position;
    position = entry.end;
  }
  return {slots, issuerChanges};
}

/** Whether they name a certificate issuer. */
function scanExtensions({data, contentStart, end}: Element): boolean {
  let namesIssuer = false;
  for (let position = contentStart; position < end;) {
    const extension = elementAt(data, position, end);
    const {contentStart: oid, end: oidEnd} = elementAt(data, extension.contentStart, extension.end);
    const arc = oidEnd - oid === 3 && data.readUInt16BE(oid) === 0x551d ? data.readUInt8(oid + 2) : 0;
    const critical = data[oidEnd] === TAG.boolean && data[oidEnd + 2] !== 0;
    if (critical && !UNDERSTOOD.includes(arc))
      throw new Error(`it has the unknown critical extension ${decode(extension, x509.Extension).extnID}`);
    namesIssuer ||= arc === CERTIFICATE_ISSUER;
    position = extension.end;
  }
  return namesIssuer;
}

function readEntry(entry: Element): {status: Revoked; issuers: string[]} {
  const [, date, list] = new Members(entry);
  if (!date) throw new Error('an entry has no date');
  const extensions = Array.from(list ? new Members(list) : [], (element) => decode(element, x509.Extension));
  const reason = readExtension(extensions, x509.id_ce_cRLReasons, x509.CRLReason)?.reason ?? 0;
  const issuers = readExtension(extensions, x509.id_ce_certificateIssuer, x509.CertificateIssuer);
  return {
    status: {state: 'revoked', since: readTime(date), reason},
    issuers: Array.from(issuers ?? [], generalNameKey),
  };
}

/** Some CAs pad serial numbers with zeros, and not alike in certificate and CRL. A zero that gives the sign stays. */
function withoutPadding(serial: Buffer): Buffer {
  let start = 0;
  while (serial[start] === 0 && (serial[start + 1] ?? 0x80) < 0x80) start++;
  return serial.subarray(start);
}

/** Starts from 0, so that leading zeros change nothing. Only a CRL with a trusted signature is ever hashed. */
function hash(data: Buffer, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    value = Math.imul(value ^ (data[at] ?? 0), 0x9e3779b1);
    value ^= value >>> 15;
  }
  return value >>> 1;
}
