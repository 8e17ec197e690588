import {DeletePendingKeyParams, type DeletePendingKey} from '../../../core/messages/own/pending-keys.ts';
import {forgetPendingKeys, pendingKeysOf} from '../../enrolment/pending.ts';
import {scopeOf, visitorOf} from '../../page/caller.ts';
import {defineOwnRequest} from '../request.ts';

/** The key goes first, so that a failure leaves it listed. The host deletes no key that has a certificate. */
export const request = defineOwnRequest<DeletePendingKey>(
  'deletePendingKey',
  DeletePendingKeyParams,
  async ({publicKey, site, access}, {host}) => {
    // Not ended with the page, or the key might go and its record stay.
    if (access) await host.call('deletePendingKeys', {...access, publicKeys: [publicKey]});
    if (site) {
      const scope = scopeOf(visitorOf(site));
      const ids = (await pendingKeysOf(scope)).filter((key) => key.publicKey === publicKey).map(({id}) => id);
      await forgetPendingKeys(scope, ids);
    }
    return null;
  },
);
