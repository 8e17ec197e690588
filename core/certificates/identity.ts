import type {Certificate} from './certificate.ts';
import {attributeOf, formatName, type Name} from './name.ts';

/** Whom a certificate names. Each string is the issuer's word, and worth no more than the certificate's path. */
export interface Identity {
  name: string;
  email?: string;
  /** The ten-digit DoD ID number. */
  edipi?: string;
  /** The Windows logon name. */
  upn?: string;
  /** Its 25 bytes in lower-case hexadecimal. */
  fascN?: string;
  /** In lower case, without `urn:uuid:`. */
  cardUuid?: string;
}

const UUID_URN = /^urn:uuid:([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/i;
/** The EDIPI, which on a PIV authentication certificate six digits about the employer follow. */
const DOD_UPN = /^(\d{10})(?:\d{6}|\.?[a-z]{1,3})?@mil$/i;
const DOD_COMMON_NAME = /\.(\d{10})$/;

export function identityOf(certificate: Certificate): Identity {
  const {subject, subjectAltNames} = certificate;
  const {emails, dnsNames, uris, upns, fascNs} = subjectAltNames;
  const email = emails[0] ?? attributeOf(subject, 'E');
  const otherName = email ?? dnsNames[0] ?? uris[0];
  const details = {
    email,
    edipi: edipiOf(certificate),
    upn: upns[0],
    fascN: fascNs[0],
    cardUuid: uris.flatMap((uri) => UUID_URN.exec(uri)?.[1] ?? [])[0]?.toLowerCase(),
  };
  return {
    name: personalName(subject) ?? (subject.length === 0 ? otherName : email) ?? organisationName(subject),
    ...Object.fromEntries(Object.entries(details).filter(([, value]) => value)),
  };
}

/** Other issuers put ten digits in the same places, so each place counts only with a sign of the DoD. */
function edipiOf({subject, subjectAltNames: {upns}}: Certificate): string | undefined {
  const isDod = subject.some((rdn) => attributeOf([rdn], 'OU')?.toLowerCase() === 'dod');
  return (
    (isDod ? DOD_COMMON_NAME.exec(attributeOf(subject, 'CN') ?? '')?.[1] : undefined) ??
    upns.flatMap((upn) => DOD_UPN.exec(upn)?.[1] ?? [])[0]
  );
}

/** What to call an issuer in a line of text. */
export function shortName(name: Name): string {
  return personalName(name) ?? organisationName(name);
}

function personalName(name: Name): string | undefined {
  const fullName = ['givenName', 'surname'].flatMap((type) => attributeOf(name, type) ?? []).join(' ');
  return attributeOf(name, 'CN') ?? (fullName || attributeOf(name, 'pseudonym'));
}

function organisationName(name: Name): string {
  return attributeOf(name, 'OU') ?? attributeOf(name, 'O') ?? formatName(name);
}
