const KIB = 1024;
const MIB = 1024 * KIB;
const SECOND = 1000;

/** docs/trust.md states each. */
export const REVOCATION_LIMITS = {
  ocspBytes: 256 * KIB,
  ocspMs: 5 * SECOND,
  crlBytes: 128 * MIB,
  crlMs: 60 * SECOND,
  /** How long a server may send nothing. */
  silenceMs: 5 * SECOND,
  redirects: 3,
  /** Of each kind, in one certificate or CRL. */
  addresses: 4,
  /** Certificates of CRL signers and responders whose own status one check may ask. */
  signerChecks: 64,
  /** Of those that come with an OCSP response. */
  responderCertificates: 8,
  clockSkewMs: 300 * SECOND,
  /** How long an answer without nextUpdate counts. */
  openEndedMs: 600 * SECOND,
  /** For supplied CRLs, and again for downloaded ones. */
  cachedCrlBytes: 512 * MIB,
  cachedCrls: 1024,
  cachedOcspAnswers: 50_000,
} as const;
