import type {NormalizedAlgorithm} from '../../core/algorithms/normalize.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import type {Matchable} from '../../core/keys/criteria.ts';
import type {RequestContext} from '../page/request.ts';

/** What is asked of a key that the browser cannot hold. Its usages and its binding have been checked. */
export type PrivateOperation =
  | {method: 'sign'; algorithm: NormalizedAlgorithm; data: Bytes}
  /** Also for `unwrapKey`. The algorithm has its hash, and perhaps a `label` of bytes. */
  | {method: 'decrypt'; algorithm: NormalizedAlgorithm; data: Bytes}
  /** Also for `deriveKey`. `peer` is an SPKI on the key's curve. Gives the whole secret, which the caller cuts. */
  | {method: 'deriveBits'; algorithm: NormalizedAlgorithm; peer: Bytes};

/** A key that the browser's WebCrypto operates. `algorithm` is the one that it is bound to, with its hash. */
export interface BrowserMaterial {
  open(algorithm: NormalizedAlgorithm, context: RequestContext): Promise<CryptoKey>;
}

export interface CardMaterial {
  perform(operation: PrivateOperation, context: RequestContext): Promise<Bytes>;
}

/** A key that the caller may see. Its source knows nothing of its binding or of the attributes that a page sets. */
export interface HeldKey extends Matchable {
  material: BrowserMaterial | CardMaterial;
  /** Read-only attributes that come with the key, such as `uid`. */
  fixedAttributes?: Record<string, string>;
  /** Whether the site made it. */
  isOwn?: boolean;
  /** What its binding and attributes are stored under, if not its id. */
  stateId?: string;
  /** Deletes a site's own key, or gives up the grant. */
  remove(): Promise<void>;
}

export interface KeySource {
  /** Read afresh at each call, so that a revocation holds at once. Asks neither the host nor the person. */
  list(context: RequestContext): Promise<HeldKey[]>;
}
