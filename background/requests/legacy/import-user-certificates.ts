import {pairWithRequests} from '../../../core/enrolment/pairing.ts';
import {readResponse} from '../../../core/enrolment/response.ts';
import {CardsignError} from '../../../core/errors.ts';
import {MAX_ENROLMENT_ITEMS} from '../../../core/messages/host.ts';
import {ImportUserCertificatesParams, type ImportUserCertificates} from '../../../core/messages/page/legacy.ts';
import {pendingKeysOf} from '../../enrolment/pending.ts';
import {importedBy} from '../../importing/imported.ts';
import {storeWithConsent} from '../../importing/store.ts';
import {defineLegacyRequest} from '../../legacy/request.ts';
import {scopeOf} from '../../page/caller.ts';

export const request = defineLegacyRequest<ImportUserCertificates>(
  'importUserCertificates',
  ImportUserCertificatesParams,
  async ({response, ...wishes}, context) => {
    const {caller} = context;
    const all = await context.dialogs.beforeAsking(context, async () =>
      pairWithRequests(readResponse(response), await pendingKeysOf(scopeOf(caller)), await importedBy(caller)),
    );
    if (all.length > MAX_ENROLMENT_ITEMS) {
      throw new CardsignError('invalid-data', `The response has over ${MAX_ENROLMENT_ITEMS} new certificates.`);
    }
    // Each token has a PIN, and so a window, of its own.
    for (const token of new Set(all.map(({request}) => request.token.id))) {
      await storeWithConsent(context, {issued: all.filter(({request}) => request.token.id === token), ...wishes});
    }
    return '';
  },
);
