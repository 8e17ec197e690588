import type {CertificateRequestOptions} from './enrolment.ts';
import type {Criteria, KeyStore, NamedKey, NamedKeyAlgorithm, QueryOptions} from './keys.ts';
import type {LegacyCrypto} from './legacy.ts';
import type {
  BatchFormat,
  BatchItem,
  BatchOptions,
  CaName,
  Data,
  DataOptions,
  DocumentOptions,
  LoginOptions,
  LoginToken,
  RequestOptions,
  SigningStatus,
  SignOptions,
} from './signing.ts';
import type {CryptoStreams} from './stream.ts';

/** What the extension adds to `crypto`. Without the extension none of it is there: ask `detect()` first. */
export interface CardsignCrypto extends LegacyCrypto {
  /** Shows the data to the person, and resolves to a JWS. */
  signData(data: Data, options: SignOptions): Promise<string>;
  signData(
    data: Data,
    mediaType: string,
    summary: string | null,
    algorithm: RequestOptions['algorithm'],
    ...issuers: CaName[]
  ): Promise<string>;
  /** Resolves to a CMS signature or a signed PDF. */
  signDocument(data: Data, options: RequestOptions & DataOptions & DocumentOptions): Promise<Blob>;
  /** One window and one PIN. The results are in the order of the items: a string for `jws`, else a Blob. */
  signBatch(items: readonly (BatchItem & {format: BatchFormat})[], options: BatchOptions): Promise<(string | Blob)[]>;
  signBatch(items: readonly BatchItem[], options: BatchOptions & {format: BatchFormat}): Promise<(string | Blob)[]>;
  /** Signs in with the card's authentication key. The nonce is the server's, of 44 to 128 characters. */
  authenticate(nonce: string, options?: LoginOptions): Promise<LoginToken>;
  /** Makes a key where the person chooses, and resolves to a PKCS#10 request in PEM. */
  requestCertificate(options: CertificateRequestOptions): Promise<string>;
  /** Opens no window, and says nothing of cards. */
  getSigningStatus(): Promise<SigningStatus>;
  supports(algorithm: NamedKeyAlgorithm, key?: CryptoKey): boolean;
  /** Nothing found, or declined, is `[]`. */
  queryKey(criteria: Criteria, options?: QueryOptions): Promise<NamedKey[]>;
  getKeysByName(name: string | {name: string; oncomplete?: (keys: NamedKey[]) => void}): Promise<NamedKey[]>;
  readonly keys: KeyStore;
  readonly stream: CryptoStreams;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- It merges with the DOM's own.
  interface Crypto extends CardsignCrypto {}
}
