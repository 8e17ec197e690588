import type {KeyObject, X509Certificate} from 'node:crypto';
import type {NewKey, SignInput, Token, TokenAccess} from '../../core/messages/host.ts';

/** What enrolment needs of an unlocked token. Keys are named by their public key, and the rules are checked already. */
export interface KeyStore {
  /** Gives the public key. */
  generate(key: NewKey): Promise<string>;
  sign(publicKey: string, input: SignInput): Promise<Uint8Array>;
  /** RSAES-PKCS1-v1_5. Bad padding gives random bytes, never an error. */
  decryptChallenge(publicKey: string, ciphertext: Buffer): Buffer;
  export(publicKey: string): KeyObject;
  delete(publicKey: string): void;
  addCertificate(publicKey: string, certificate: X509Certificate, nickname: string): Promise<void>;
  addCaCertificate(certificate: X509Certificate): Promise<void>;
}

/** Checks a request against the token, so that a bad one fails before the PIN is tried, and gives the rest of the work. */
export type Plan<Result> = (token: Token) => (store: KeyStore) => Result | Promise<Result>;

/** Carries out a plan under one check of the PIN. What it wrote is on the token when this resolves. */
export type OpenStore<Context extends unknown[]> = <Result>(
  request: {access: TokenAccess; signal: AbortSignal; writes: boolean},
  plan: Plan<Result>,
  ...context: Context
) => Promise<Result>;
