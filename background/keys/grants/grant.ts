import type {GrantDuration, KeyLabel} from '../../../core/messages/chooser.ts';
import type {TokenKey} from '../../../core/messages/host.ts';
import type {Caller} from '../../page/caller.ts';

/** Whose grants and bindings are meant. */
export type Grantee = Pick<Caller, 'site' | 'isPrivate'>;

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

/** Names a pre-provisioned secret, and holds nothing of its value. */
export interface GrantedSecret extends GrantedKeyBase {
  kind: 'secret';
  name: string;
}

export type GrantedKey = GrantedCardKey | GrantedSecret;

export type Grant = GrantedKey & {duration: GrantDuration; grantedAt: number};
