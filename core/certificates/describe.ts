import {toHex} from '../encoding/base64.ts';
import {sha256} from '../encoding/digest.ts';
import type {CertificateDescription} from '../keys/description.ts';
import type {Certificate} from './certificate.ts';
import {identityOf, shortName} from './identity.ts';
import {formatName} from './name.ts';

export async function describeCertificate(certificate: Certificate): Promise<CertificateDescription> {
  const {subject, issuer, serialNumber, notBefore, notAfter} = certificate;
  const {name, email} = identityOf(certificate);
  return {
    holder: name,
    ...(email && {email}),
    issuer: shortName(issuer),
    subjectName: formatName(subject),
    issuerName: formatName(issuer),
    serialNumber,
    sha256Fingerprint: toHex(await sha256(certificate.der)),
    notBefore,
    notAfter,
  };
}
