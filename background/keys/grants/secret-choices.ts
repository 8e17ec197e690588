/** The chooser's rows for pre-provisioned secrets. */
import type {Criteria} from '../../../core/keys/criteria.ts';
import type {GrantedSecret, SecretOffer} from '../../../core/keys/secrets.ts';
import type {Inventory} from '../../../core/messages/host.ts';
import type {KeyOffer} from '../../../core/messages/window.ts';
import {secretOffers} from '../provisioned/offers.ts';
import type {Grant, GrantedSecretKey} from './grant.ts';

export interface SecretChoice {
  offer: KeyOffer;
  secret: SecretOffer;
}

export function secretChoices(inventory: Inventory, criteria: Criteria, grants: Grant[]): SecretChoice[] {
  const granted = grants.flatMap((grant) => (grant.kind === 'secret' ? grant.secret : []));
  return secretOffers(inventory, criteria, granted).map((secret) => {
    const {id, name, algorithm = '', token, hidden} = secret;
    return {
      secret,
      offer: {id, token, unlisted: hidden, key: {id, label: name, purpose: 'secret', keyType: algorithm}},
    };
  });
}

export function toGrantedSecret(secret: GrantedSecret): GrantedSecretKey {
  return {kind: 'secret', id: secret.name, label: {name: secret.name, purpose: 'secret'}, secret};
}
