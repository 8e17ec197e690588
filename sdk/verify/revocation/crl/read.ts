import * as x509 from '@peculiar/asn1-x509';
import {fromAsnName, type Name} from '../../../../core/certificates/name.ts';
import {contentOf, elementAt, encodingOf, Members, openSequence, TAG, type Element} from '../elements.ts';
import type {Period} from '../freshness.ts';
import {REVOCATION_LIMITS} from '../limits.ts';
import {readSigned, type SignedBody} from '../signed.ts';
import {decode, directoryKey, findExtension, readExtensions, readTime, unknownCritical} from '../values.ts';
import {readPoints, readScope, type Scope} from './points.ts';

const TIMES = [TAG.utcTime, TAG.generalizedTime];
const UNDERSTOOD = [
  x509.id_ce_authorityKeyIdentifier,
  x509.id_ce_issuerAltName,
  x509.id_ce_cRLNumber,
  x509.id_ce_deltaCRLIndicator,
  x509.id_ce_issuingDistributionPoint,
  x509.id_ce_freshestCRL,
];

export interface Crl extends Period {
  signed: SignedBody;
  issuer: Name;
  /** The issuer's `directoryKey`. */
  issuerKey: string;
  scope: Scope;
  number?: bigint;
  /** Only in a delta CRL: the number of the oldest CRL that it brings up to date. */
  baseNumber?: bigint;
  deltaAddresses: string[];
  unknownExtension?: string;
  /** Left unread until the signature has been checked. */
  entries?: Element;
}

/** Reads all but the entries, and keeps `der`. It checks no signature. */
export function readCrl(der: Buffer): Crl {
  const signed = readSigned(openSequence(der));
  const fields = new Members(signed.body);
  const version = fields.optional(TAG.integer);
  if (version && contentOf(version).toString('hex') > '01') throw new Error('it is not a CRL of version 1 or 2');
  if (!decode(fields.take(TAG.sequence), x509.AlgorithmIdentifier).isEqual(signed.algorithm))
    throw new Error('it names two signature algorithms');
  const issuer = fromAsnName(decode(fields.take(TAG.sequence), x509.Name));
  const thisUpdate = readTime(fields.take(...TIMES));
  const nextUpdate = fields.optional(...TIMES);
  const entries = fields.optional(TAG.sequence);
  if (der.length - (entries ? encodingOf(entries).length : 0) > REVOCATION_LIMITS.crlHeaderBytes)
    throw new Error(`it has more than ${REVOCATION_LIMITS.crlHeaderBytes} bytes besides its entries`);
  const extensions = readExtensions(fields.optional(TAG.tagged));
  fields.finish();
  return {
    signed,
    issuer,
    issuerKey: directoryKey(issuer),
    thisUpdate,
    nextUpdate: nextUpdate && readTime(nextUpdate),
    scope: readScope(extensions, issuer),
    number: readNumber(findExtension(extensions, x509.id_ce_cRLNumber)),
    baseNumber: readNumber(findExtension(extensions, x509.id_ce_deltaCRLIndicator)),
    deltaAddresses: readPoints(extensions, x509.id_ce_freshestCRL, issuer).flatMap(({addresses}) => addresses),
    unknownExtension: unknownCritical(extensions, UNDERSTOOD),
    entries,
  };
}

/** Up to 20 bytes, which a Number would round. */
function readNumber(value: Buffer | undefined): bigint | undefined {
  return value && BigInt(`0x0${contentOf(elementAt(value, 0)).toString('hex')}`);
}
