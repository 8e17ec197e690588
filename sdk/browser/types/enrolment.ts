import type {NamedKeyClone} from './keys.ts';
import type {SigningAlgorithm} from './signing.ts';

/** X.509's names. `contentCommitment` is the newer one for `nonRepudiation`. */
export type CertificateKeyUsage =
  'digitalSignature' | 'nonRepudiation' | 'contentCommitment' | 'keyEncipherment' | 'dataEncipherment' | 'keyAgreement';

export interface CertificateRequestOptions {
  /** A distinguished name, such as `CN=Ada Lovelace,O=Example`. */
  subject: string;
  /** Chooses the new key and how it signs the request. RSA has 2048 bits unless a `modulusLength` is given. */
  algorithm: SigningAlgorithm;
  keyUsage: CertificateKeyUsage | readonly CertificateKeyUsage[];
  challengePassword?: string;
  /** A key to renew, or its id. It signs the request, and no key is made. */
  key?: NamedKeyClone | string;
  signal?: AbortSignal;
}
