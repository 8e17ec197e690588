const KIB = 1024;
const MIB = 1024 * KIB;
const SECOND = 1000;

/** docs/trust.md states each. */
export const REVOCATION_LIMITS = {
  ocspBytes: 256 * KIB,
  ocspMs: 10 * SECOND,
  crlBytes: 128 * MIB,
  /** All of a CRL but its entries. */
  crlHeaderBytes: 64 * KIB,
  crlsInDownload: 8,
  crlMs: 60 * SECOND,
  /** How long a server may send nothing. */
  silenceMs: 10 * SECOND,
  redirects: 3,
  /** Of each kind, in one certificate or CRL. */
  addresses: 4,
  /** Certificates of CRL signers and responders whose own status one validation may ask. */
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
