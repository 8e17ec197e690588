import {createHash} from 'node:crypto';
import {AsnConvert, AsnParser} from '@peculiar/asn1-schema';
import * as x509 from '@peculiar/asn1-x509';
import {BitString, fromBER, Sequence} from 'asn1js';
import {fromAsnCertificate, type Certificate} from '../../../core/certificates/certificate.ts';
import {shortName} from '../../../core/certificates/identity.ts';
import {comparisonKey} from '../../../core/certificates/name.ts';
import {encode, sequence} from '../../../core/encoding/der.ts';
import {messageOf} from '../../../core/errors.ts';
import {VerificationError} from '../errors.ts';
import {PATH_LIMITS} from '../path/limits.ts';
import {cachedByContent} from './content-cache.ts';
import {readPathExtensions, type PathExtensions} from './extensions.ts';
import type {Signed} from './signature.ts';

const CACHE_BYTES = 4 * 1024 * 1024;

/** Shared between validations: never change one, or hand it to a caller. */
export interface PathCertificate extends Certificate, PathExtensions {
  /** The digest of `der`. */
  id: string;
  /** Equal for names that match. */
  subjectId: string;
  issuerId: string;
  isVersion1: boolean;
  signed: Signed;
}

/** A refusal is remembered too: it can cost as much as a reading, and each signature of a PDF may ask again. */
const readOrRefuse = cachedByContent(CACHE_BYTES, (input): PathCertificate | {message: string; cause: unknown} => {
  const der = typeof input === 'string' ? Buffer.from(input, 'base64') : input;
  if (der.length > PATH_LIMITS.certificateBytes) {
    const message = `A certificate has ${der.length} bytes; the limit is ${PATH_LIMITS.certificateBytes}.`;
    throw new VerificationError('too-large', message);
  }
  try {
    return parse(new Uint8Array(der));
  } catch (cause) {
    return {message: `This is not an X.509 certificate: ${messageOf(cause)}`, cause};
  }
});

/** Reads DER, or its base64 as in `x5c`. It checks no signature and implies no trust. */
export function readCertificate(input: string | Uint8Array): PathCertificate {
  const read = readOrRefuse(input);
  if ('der' in read) return read;
  throw new VerificationError('certificate-malformed', read.message, {cause: read.cause});
}

function parse(der: Certificate['der']): PathCertificate {
  const {result, offset} = fromBER(der);
  if (offset !== der.length) throw new Error(result.error || 'other bytes follow it');
  const asn = AsnParser.fromASN(result, x509.Certificate);
  const {tbsCertificate: tbs, signatureAlgorithm: algorithm} = asn;
  const [data, , signature] = result instanceof Sequence ? result.valueBlock.value : [];
  if (!data || !(signature instanceof BitString)) throw new Error('it does not have three parts');
  const {unusedBits} = signature.valueBlock;
  const signedBytes = new Uint8Array(data.valueBeforeDecodeView);
  // The library forgives wrong lengths, and no signature covers these ones.
  const signatureBytes = encode(new BitString({valueHex: asn.signatureValue, unusedBits}));
  const rewritten = sequence(signedBytes, new Uint8Array(AsnConvert.serialize(algorithm)), signatureBytes);
  if (Buffer.compare(der, rewritten) !== 0) throw new Error('it is not in DER');
  if (!algorithm.isEqual(tbs.signature)) throw new Error('it names two signature algorithms');
  const certificate = fromAsnCertificate(der, asn);
  return {
    ...certificate,
    ...readPathExtensions(tbs),
    id: digestOf(der),
    subjectId: digestOf(comparisonKey(certificate.subject)),
    issuerId: digestOf(comparisonKey(certificate.issuer)),
    isVersion1: tbs.version === x509.Version.v1,
    signed: {
      data: signedBytes,
      algorithm,
      // No algorithm makes a signature that ends within a byte.
      signature: unusedBits === 0 ? new Uint8Array(asn.signatureValue) : new Uint8Array(),
    },
  };
}

function digestOf(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('base64');
}

/** For messages. Quoted as JSON, so that a name cannot forge a line in a log. */
export function quoteSubject({subject}: Certificate): string {
  return JSON.stringify(shortName(subject));
}

export function isSelfIssued({subjectId, issuerId}: PathCertificate): boolean {
  return subjectId === issuerId;
}
