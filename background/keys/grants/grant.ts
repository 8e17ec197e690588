import type {KeyLabel} from '../../../core/keys/description.ts';
import type {GrantedSecret} from '../../../core/keys/secrets.ts';
import type {TokenKey} from '../../../core/messages/host.ts';
import type {GrantDuration} from '../../../core/messages/window.ts';

interface GrantedKeyBase {
  /** The id that the site knows the key by. */
  id: string;
  label: KeyLabel;
}

/** All that it takes to list a card's key while the card is away. */
export interface GrantedCardKey extends GrantedKeyBase {
  kind: 'card';
  /** With only the certificates that the person was shown. */
  key: TokenKey;
  /** DER in base64: the issuers of those certificates. */
  caCertificates: string[];
}

/** Holds the origin's own key, derived when the person agreed, so that the key goes when the grant does. */
export interface GrantedSecretKey extends GrantedKeyBase {
  kind: 'secret';
  secret: GrantedSecret;
}

export type GrantedKey = GrantedCardKey | GrantedSecretKey;

export type Grant = GrantedKey & {duration: GrantDuration; grantedAt: number};
