import * as v from 'valibot';
import type {KeyOffer} from '../messages/window.ts';
import {SECRET_ALGORITHM_NAMES, type SecretAlgorithm} from '../secrets/algorithms.ts';

/** A row of the chooser: a pre-provisioned secret, from which the site would get a key of its own. */
export interface SecretOffer {
  id: string;
  /** In a hidden row, the page's own unverified words. */
  name: string;
  /** Unknown in a hidden row. */
  algorithm?: SecretAlgorithm;
  /** The token lists its private objects only after the PIN, so it may or may not hold such a secret. */
  hidden: boolean;
  token: KeyOffer['token'];
}

/** One origin's key, in base64, and its identifier. The key must never leave the background. */
export const GrantedSecret = v.object({
  name: v.string(),
  algorithm: v.picklist(SECRET_ALGORITHM_NAMES),
  uid: v.string(),
  key: v.string(),
});
export type GrantedSecret = v.InferOutput<typeof GrantedSecret>;
