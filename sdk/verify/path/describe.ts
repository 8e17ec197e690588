import {formatName} from '../../../core/certificates/name.ts';
import {toPem} from '../../../core/encoding/pem.ts';
import type {PathCertificate} from '../certificates/read.ts';

/** One certificate of a valid path. */
export interface PathEntry {
  /** RFC 4514. */
  subject: string;
  issuer: string;
  /** Hexadecimal. */
  serialNumber: string;
  notBefore: Date;
  notAfter: Date;
  pem: string;
}

type Texts = Omit<PathEntry, 'notBefore' | 'notAfter'>;

const texts = new WeakMap<PathCertificate, Texts>();

/** The caller's own copy: nothing in it is shared with a cache. */
export function describePath(path: readonly PathCertificate[]): PathEntry[] {
  return path.map((certificate) => {
    const known = texts.get(certificate) ?? textsOf(certificate);
    texts.set(certificate, known);
    const {subject, issuer, serialNumber, pem} = known;
    const {notBefore, notAfter} = certificate;
    return {subject, issuer, serialNumber, notBefore: new Date(notBefore), notAfter: new Date(notAfter), pem};
  });
}

function textsOf({subject, issuer, serialNumber, der}: PathCertificate): Texts {
  return {subject: formatName(subject), issuer: formatName(issuer), serialNumber, pem: toPem('CERTIFICATE', der)};
}
