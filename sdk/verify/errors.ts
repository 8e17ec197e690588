/** `invalid`: the input is known to be bad. `unknown`: the verifier could not tell. Neither may be accepted. */
export type Verdict = 'invalid' | 'unknown';

/** Codes are only ever added to. */
const VERDICTS = {
  'invalid-options': 'unknown',
  'too-large': 'unknown',
  'unsupported-algorithm': 'unknown',
  'weak-algorithm': 'invalid',

  'certificate-malformed': 'invalid',
  'certificate-untrusted': 'invalid',
  'certificate-signature': 'invalid',
  'certificate-expired': 'invalid',
  'certificate-not-yet-valid': 'invalid',
  'issuer-not-ca': 'invalid',
  'path-length': 'invalid',
  'name-constraint': 'invalid',
  'unsupported-constraint': 'invalid',
  'unknown-critical-extension': 'invalid',
  policy: 'invalid',
  'path-too-complex': 'unknown',

  revoked: 'invalid',
  'revocation-unknown': 'unknown',

  malformed: 'invalid',
  'not-signed': 'invalid',
  'algorithm-none': 'invalid',
  'algorithm-hmac': 'invalid',
  'bad-signature': 'invalid',
  'no-certificate': 'unknown',
  'wrong-certificate': 'invalid',
  'key-usage': 'invalid',
  'payload-missing': 'unknown',
  'wrong-payload': 'invalid',
  'wrong-origin': 'invalid',
  'wrong-nonce': 'invalid',
  'iat-stale': 'invalid',
  'iat-future': 'invalid',
  'pdf-byte-range': 'invalid',
  'pdf-changed': 'invalid',
  'pdf-encrypted': 'unknown',

  'form-unsigned': 'invalid',
  'form-malformed': 'invalid',
  'form-field-altered': 'invalid',
  'form-file-missing': 'invalid',
  'form-file-extra': 'invalid',
  'form-file-altered': 'invalid',
} as const satisfies Record<string, Verdict>;

export type VerificationCode = keyof typeof VERDICTS;

/** A reason to refuse that is not yet thrown, since another path may do. */
export interface Fault {
  code: VerificationCode;
  message: string;
}

export class VerificationError extends Error {
  override readonly name = 'VerificationError';
  readonly code: VerificationCode;
  readonly verdict: Verdict;

  constructor(code: VerificationCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.verdict = VERDICTS[code];
  }
}
