/** RFC 5280, 6.1, but for signatures and revocation. An anchor is bound by its own dates and constraints (RFC 5937). */
import {keyFault} from '../certificates/keys.ts';
import {isSelfIssued, quoteSubject, type PathCertificate} from '../certificates/read.ts';
import type {Fault} from '../errors.ts';
import type {LoadedTrust} from '../trust.ts';
import type {Path} from './build.ts';
import {nameConstraintFault} from './name-constraints.ts';
import {policyFault} from './policies.ts';
import type {Work} from './work.ts';

/** What is wrong with a certificate in whatever path it stands. */
export function ownFault(certificate: PathCertificate, time: number): Fault | undefined {
  const {notBefore, notAfter, unknownCriticalExtension: unknown} = certificate;
  if (time < notBefore) return fault('certificate-not-yet-valid', certificate, `is valid from ${iso(notBefore)}`);
  // Its last second counts in full.
  if (time >= notAfter + 1000) return fault('certificate-expired', certificate, `expired at ${iso(notAfter)}`);
  if (unknown) return fault('unknown-critical-extension', certificate, `has the unknown critical extension ${unknown}`);
  return keyFault(certificate);
}

/** Version 1 has no way to say that it is a CA's, so such a certificate issues only where it is named as an anchor. */
export function authorityFault(issuer: PathCertificate, isAnchor: boolean): Fault | undefined {
  if (!issuer.isCa && !(isAnchor && issuer.isVersion1)) {
    return fault('issuer-not-ca', issuer, "is not a CA's, yet its key signed another");
  }
  if (issuer.keyUsage?.includes('keyCertSign') === false) {
    return fault('issuer-not-ca', issuer, 'does not allow its key to sign certificates');
  }
  return undefined;
}

/** What is wrong with the certificates together. */
export function constraintFault(path: Path, trust: LoadedTrust, work: Work): Fault | undefined {
  return lengthFault(path) ?? nameConstraintFault(path, work) ?? policyFault(path, trust, work);
}

function lengthFault([, ...issuers]: Path): Fault | undefined {
  let below = 0;
  for (const issuer of issuers) {
    if (below > issuer.maxPathLength) {
      return fault('path-length', issuer, `allows ${issuer.maxPathLength} CAs below it, and the path has ${below}`);
    }
    if (!isSelfIssued(issuer)) below++;
  }
  return undefined;
}

function fault(code: Fault['code'], certificate: PathCertificate, predicate: string): Fault {
  return {code, message: `The certificate of ${quoteSubject(certificate)} ${predicate}.`};
}

function iso(time: number): string {
  return new Date(time).toISOString().replace('.000', '');
}
