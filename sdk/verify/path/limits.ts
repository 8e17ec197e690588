/** docs/trust.md states each. */
export const PATH_LIMITS = {
  certificateBytes: 32 * 1024,
  /** One entry of `trustAnchors` or `intermediates`. */
  bundleBytes: 8 * 1024 * 1024,
  /** The certificates that come with one signature, the signer's included. */
  sentCertificates: 64,
  sentBytes: 64 * 1024,
  /** The file that holds them, with any text around. */
  sentFileBytes: 256 * 1024,
  /** With the leaf and the anchor. */
  pathLength: 16,
  /** Each may cost requests to responders. */
  revocationChecks: 16,
  /** For one validation, whether or not the answers are cached: a cache must not change a verdict. */
  work: {links: 20_000, signatures: 512, comparisons: 1_000_000},
} as const;
