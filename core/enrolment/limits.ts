/** What enrolment takes from a page. docs/enrolment-formats.md states each. Lengths are in characters. */
export const ENROLMENT_LIMITS = {
  subjectLength: 2048,
  /** Of a response, a challenge or an escrow certificate, as the page gives it. */
  encodedLength: 256 * 1024,
  certificates: 32,
  /** Of the ASN.1 values in one input: how deep they nest, and how many there are. */
  depth: 32,
  values: 10_000,
} as const;
