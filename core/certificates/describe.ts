import {toHex} from '../encoding/base64.ts';
import {sha256} from '../encoding/digest.ts';
import type {CertificateDescription} from '../keys/description.ts';
import type {Certificate} from './certificate.ts';
import {attributeOf, formatName, type Name} from './name.ts';

export async function describeCertificate(certificate: Certificate): Promise<CertificateDescription> {
  const {subject, issuer, subjectAltNames, serialNumber, notBefore, notAfter} = certificate;
  const email = subjectAltNames.emails[0] ?? attributeOf(subject, 'E');
  const otherName = email ?? subjectAltNames.dnsNames[0] ?? subjectAltNames.uris[0];
  return {
    holder: personalName(subject) ?? (subject.length === 0 ? otherName : email) ?? organisationName(subject),
    ...(email && {email}),
    issuer: personalName(issuer) ?? organisationName(issuer),
    subjectName: formatName(subject),
    issuerName: formatName(issuer),
    serialNumber,
    sha256Fingerprint: toHex(await sha256(certificate.der)),
    notBefore,
    notAfter,
  };
}

function personalName(name: Name): string | undefined {
  const fullName = ['givenName', 'surname'].flatMap((type) => attributeOf(name, type) ?? []).join(' ');
  return attributeOf(name, 'CN') ?? (fullName || attributeOf(name, 'pseudonym'));
}

function organisationName(name: Name): string {
  return attributeOf(name, 'OU') ?? attributeOf(name, 'O') ?? formatName(name);
}
