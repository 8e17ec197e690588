/** Who may answer for a CA: RFC 6960, 4.2.2.2. */
import {createHash} from 'node:crypto';
import * as x509 from '@peculiar/asn1-x509';
import {fromAsnName, sameName} from '../../../../core/certificates/name.ts';
import {readCertificate, type PathCertificate} from '../../certificates/read.ts';
import {signatureFault} from '../../certificates/signature.ts';
import type {Inquiry, Link} from '../inquiry.ts';
import {REVOCATION_LIMITS} from '../limits.ts';
import {profileOf} from '../profile.ts';
import {isSignedBy} from '../signed.ts';
import {findExtension} from '../values.ts';
import type {OcspResponse} from './response.ts';

const NO_CHECK = '1.3.6.1.5.5.7.48.1.5';

/** The CA itself or its delegate, whichever signed the response. Throws if neither did. */
export async function findResponder(
  response: OcspResponse,
  {issuers}: Link,
  inquiry: Inquiry,
): Promise<PathCertificate> {
  if (isNamed(issuers[0], response) && isSignedBy(response.signed, issuers[0])) return issuers[0];
  const enclosed = response.certificates.slice(0, REVOCATION_LIMITS.responderCertificates).map(readCertificate);
  let fault = 'its answer is not signed by the CA or a responder of the CA';
  for (const certificate of [...enclosed, ...inquiry.candidates]) {
    if (!isNamed(certificate, response) || !isSignedBy(response.signed, certificate)) continue;
    const refusal = await delegateFault({certificate, issuers}, inquiry);
    if (!refusal) return certificate;
    fault = `the responder's certificate ${refusal}`;
  }
  throw new Error(fault);
}

function isNamed(certificate: PathCertificate, {responder}: OcspResponse): boolean {
  if (!Buffer.isBuffer(responder)) return sameName(certificate.subject, fromAsnName(responder));
  return createHash('sha1').update(profileOf(certificate).keyBits).digest().equals(responder);
}

async function delegateFault(link: Link, inquiry: Inquiry): Promise<string | undefined> {
  const {certificate, issuers} = link;
  const {keyUsage = ['digitalSignature'], extendedKeyUsage, notBefore, notAfter, extensions} = certificate;
  if (certificate.issuerId !== issuers[0].subjectId || signatureFault(certificate.signed, issuers[0], 'it'))
    return 'has no sound signature of the same CA';
  const maySign = keyUsage.includes('digitalSignature') || keyUsage.includes('nonRepudiation');
  if (!maySign || !extendedKeyUsage.includes(x509.id_kp_OCSPSigning)) return 'is not for signing OCSP responses';
  // The answer comes from the network now, whatever time is asked about.
  if (Date.now() < notBefore - REVOCATION_LIMITS.clockSkewMs || Date.now() > notAfter) return 'is not in date';

  const {points, responders} = profileOf(certificate);
  const other = certificate.unknownCriticalExtension;
  if (other) return `has the unknown critical extension ${other}`;
  // A CA that names no way to check its responder has chosen to do without.
  if (findExtension(extensions, NO_CHECK) || points.length + responders.length === 0) return undefined;
  const {state} = await inquiry.statusOf(link);
  return {good: undefined, revoked: 'is revoked', unknown: 'is of unknown status'}[state];
}
