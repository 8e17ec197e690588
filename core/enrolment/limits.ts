/** What enrolment takes from a page. docs/enrolment.md states each. Lengths are in characters. */
export const ENROLMENT_LIMITS = {
  subjectLength: 2048,
  /** Of a response, a challenge or an escrow certificate, as the page gives it. */
  encodedLength: 128 * 1024,
  certificates: 32,
  /** As much as the host takes. */
  certificateBytes: 32 * 1024,
  /** Of the ASN.1 values in one input: how deep they nest, and how many there are. */
  depth: 32,
  values: 10_000,
} as const;
