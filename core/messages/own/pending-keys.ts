import * as v from 'valibot';
import {TokenAccess} from '../host.ts';
import type {KeyOffer} from '../window.ts';
import type {OwnMethod} from './channel.ts';
import {SiteParams} from './sites.ts';

/** A key that waits for its certificate. */
export interface PendingKeySummary {
  publicKey: string;
  /** Absent for a key that is on a token, but that no site in this browser waits for. */
  request?: {site: SiteParams; subject: string; keyType: string; created: number};
  /** The token's label, and the key's. */
  place: {kind: 'card' | 'software'; label: string; keyLabel?: string};
  /** The key has a certificate, as in a renewal, so only the request can be deleted. */
  keepsKey: boolean;
  /** Absent while the token is not there. */
  token?: KeyOffer['token'];
}

/** Without `access` the key stays on its token, and only the site's request is forgotten. */
export const DeletePendingKeyParams = v.strictObject({
  publicKey: v.string(),
  site: v.optional(SiteParams),
  access: v.optional(TokenAccess),
});

export type WatchPendingKeys = OwnMethod<'watchPendingKeys', null, null, PendingKeySummary[]>;
export type DeletePendingKey = OwnMethod<'deletePendingKey', v.InferOutput<typeof DeletePendingKeyParams>, null, never>;
