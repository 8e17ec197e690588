import {fromBase64} from '../../../core/encoding/base64.ts';
import type {GrantedSecret} from '../../../core/keys/secrets.ts';
import {SECRET_ALGORITHMS} from '../../../core/secrets/algorithms.ts';
import {listGrants, revokeGrant} from '../grants/store.ts';
import type {KeySource} from '../source.ts';
import {describeSecret} from './key-info.ts';

function openSecret(secret: GrantedSecret): Promise<CryptoKey> {
  const {algorithm, usages} = SECRET_ALGORITHMS[secret.algorithm];
  return crypto.subtle.importKey('raw', fromBase64(secret.key), algorithm, false, [...usages]);
}

/** An origin's key is kept in its grant and nowhere else, so that the two end together. */
export const provisionedKeys: KeySource = {
  async list({caller}) {
    return (await listGrants(caller))
      .filter((grant) => grant.kind === 'secret')
      .map(({id, secret, duration}) => ({
        info: describeSecret(id, secret.algorithm, duration === 'visit'),
        material: {open: () => openSecret(secret)},
        fixedAttributes: {uid: secret.uid},
        remove: () => revokeGrant(caller, id),
      }));
  },
};
