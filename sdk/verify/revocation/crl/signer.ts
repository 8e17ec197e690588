import {sameName} from '../../../../core/certificates/name.ts';
import {keyIdOf} from '../../certificates/keys.ts';
import type {PathCertificate} from '../../certificates/read.ts';
import {linksOf, type Inquiry, type Link, type Path} from '../inquiry.ts';
import {isSignedBy} from '../signed.ts';
import type {Crl} from './read.ts';

/**
 * Whoever signed the CRL and may do so; throws if there is nobody. `delegated` says that the certificate names the
 * CRL's issuer as its cRLIssuer.
 */
export async function findSigner(crl: Crl, link: Link, delegated: boolean, inquiry: Inquiry): Promise<PathCertificate> {
  let fault = 'its signature is not by a trusted key of its issuer';
  // The status of these is asked anyway, as part of the path.
  for (const issuer of link.issuers) {
    if (!sameName(issuer.subject, crl.issuer) || !isSignedBy(crl.signed, issuer)) continue;
    if (issuer.keyUsage?.includes('crlSign') ?? true) return issuer;
    fault = 'the key that signed it may not sign CRLs';
  }
  for (const candidate of [...inquiry.candidates, link.certificate]) {
    if (!candidate.keyUsage?.includes('crlSign') || !sameName(candidate.subject, crl.issuer)) continue;
    for (const path of inquiry.pathsOf(candidate)) {
      const [signer] = path;
      if (!signer || !staysWithin(path, link.issuers)) continue;
      if (!isSignedBy(crl.signed, signer)) break;
      // A CA may leave even the status of its CRL issuer to that issuer, but has to say so.
      const vouched = delegated && signer.id === link.certificate.id ? path.slice(1) : path;
      if (await isInGoodStanding(vouched, inquiry)) return signer;
      fault = 'the certificate of its signer is revoked, or of unknown status';
    }
  }
  throw new Error(fault);
}

/** Any CA under a bridge can certify any name, so a signer counts only if CAs of the certificate's own path certified it. */
function staysWithin(path: Path, issuers: Path): boolean {
  const [anchor, ownAnchor] = [path, issuers].map((of) => of.map(keyIdOf).at(-1));
  const names = issuers.map(({subjectId}) => subjectId);
  return anchor === ownAnchor && path.slice(1).every(({subjectId}) => names.includes(subjectId));
}

async function isInGoodStanding(path: Path, inquiry: Inquiry): Promise<boolean> {
  for (const link of linksOf(path).reverse()) if ((await inquiry.statusOf(link)).state !== 'good') return false;
  return true;
}
