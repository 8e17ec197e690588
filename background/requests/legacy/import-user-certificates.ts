import {pairWithRequests} from '../../../core/enrolment/pairing.ts';
import {readResponse} from '../../../core/enrolment/response.ts';
import {CardsignError} from '../../../core/errors.ts';
import {MAX_ENROLMENT_ITEMS} from '../../../core/messages/host.ts';
import {ImportUserCertificatesParams, type ImportUserCertificates} from '../../../core/messages/page/legacy.ts';
import {pendingKeysOf} from '../../enrolment/pending.ts';
import {importedBy} from '../../importing/imported.ts';
import {storeWithConsent} from '../../importing/store.ts';
import {checkLegacyApi} from '../../legacy/request.ts';
import {scopeOf} from '../../page/caller.ts';
import {defineRequest} from '../../page/request.ts';

export const request = defineRequest<ImportUserCertificates>(
  'importUserCertificates',
  ImportUserCertificatesParams,
  async ({response, ...wishes}, context) => {
    const {caller} = context;
    // `requestCertificate` is not of the old API, and its keys have no other way to get their certificates.
    if ((await pendingKeysOf(scopeOf(caller))).length === 0) await checkLegacyApi(context.policy);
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
