/** What the window of an enrolment shows. */
import type {CertificateDescription} from '../keys/description.ts';

export interface ShownKey {
  /** Such as `RSA 2048` or `P-256`. */
  keyType: string;
  /** The bits of X.509's keyUsage. */
  keyUsage: string[];
  isEscrowed: boolean;
}

export interface ShownEnrolment {
  /** The name that goes into the request, the most specific part first. */
  unverifiedSubject: {type: string; value: string}[];
  keys: ShownKey[];
  /** The certificate that the page gave for the escrow authority. Present only if a key is escrowed. */
  unverifiedAuthority?: CertificateDescription;
  /** The page has named the key to renew. */
  isRenewal: boolean;
}
