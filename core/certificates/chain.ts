import {equalBytes} from '../encoding/bytes.ts';
import type {Certificate} from './certificate.ts';
import {sameName} from './name.ts';

const MAX_CHAIN_LENGTH = 10;

/**
 * The leaf, then its issuers as far as the pool has them. Links are made by name and key identifier;
 * validating the path is the verifier's job.
 */
export function buildChain(leaf: Certificate, pool: readonly Certificate[]): Certificate[] {
  const chain = [leaf];
  let last = leaf;
  while (chain.length < MAX_CHAIN_LENGTH && !isRoot(last)) {
    const unused = pool.filter((candidate) => !chain.some((link) => isSameAuthority(link, candidate)));
    const issuer = bestIssuer(last, unused);
    if (!issuer) break;
    chain.push(issuer);
    last = issuer;
  }
  return chain;
}

/** Prefers an issuer that outlasts the certificate, then a root, then the latest renewal. */
function bestIssuer(certificate: Certificate, pool: readonly Certificate[]): Certificate | undefined {
  const outlasts = ({notAfter}: Certificate): number => Number(notAfter >= certificate.notAfter);
  return pool
    .filter((candidate) => (candidate.isCa || isRoot(candidate)) && namesAsIssuer(certificate, candidate))
    .sort((a, b) => outlasts(b) - outlasts(a) || Number(isRoot(b)) - Number(isRoot(a)) || b.notAfter - a.notAfter)[0];
}

function namesAsIssuer({issuer, authorityKeyId}: Certificate, {subject, subjectKeyId}: Certificate): boolean {
  return (!authorityKeyId || !subjectKeyId || authorityKeyId === subjectKeyId) && sameName(issuer, subject);
}

export function isRoot(certificate: Certificate): boolean {
  return namesAsIssuer(certificate, certificate);
}

/** Cross-certified CAs would otherwise lead in a circle. */
function isSameAuthority(a: Certificate, b: Certificate): boolean {
  return equalBytes(a.spki, b.spki) && sameName(a.subject, b.subject);
}
