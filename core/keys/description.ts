/** What a key is for, in the person's terms. */
export type KeyPurpose = 'signature' | 'authentication' | 'encryption' | 'card-authentication' | 'general' | 'secret';

/** Why a key is not offered for a request. */
export type Unsuitability =
  | 'expired'
  | 'not-yet-valid'
  | 'encryption-only'
  | 'card-authentication'
  | 'cannot-sign'
  | 'cannot-decrypt'
  | 'not-for-login'
  | 'has-signed'
  | 'has-decrypted'
  | 'wrong-algorithm'
  | 'wrong-issuer'
  | 'issuer-not-allowed'
  | 'not-requested'
  | 'batch-begun'
  | 'read-only-token'
  | 'cannot-generate'
  | 'cannot-escrow'
  | 'no-certificate';

/** A certificate as the person sees it. Every string is the issuer's text, and is untrusted. */
export interface CertificateDescription {
  holder: string;
  email?: string;
  /** The issuer's short name. */
  issuer: string;
  /** RFC 4514 strings. */
  subjectName: string;
  issuerName: string;
  /** Hexadecimal. */
  serialNumber: string;
  sha256Fingerprint: string;
  /** Milliseconds since 1970. */
  notBefore: number;
  notAfter: number;
}

export interface KeyDescription {
  /** The RFC 7638 thumbprint. */
  id: string;
  label: string;
  purpose: KeyPurpose;
  /** Such as `RSA 2048`, `P-256` or `Ed25519`. */
  keyType: string;
  certificate?: CertificateDescription;
}

/** How a key is named in a list. `name` is its holder or its label, and is untrusted. */
export interface KeyLabel {
  name: string;
  purpose: KeyPurpose;
}

export function labelOf({certificate, label, purpose}: KeyDescription): KeyLabel {
  return {name: certificate?.holder ?? label, purpose};
}
