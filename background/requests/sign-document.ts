import {noCertificate} from '../../core/cms/prepare.ts';
import {SignDocumentParams, type SignDocument} from '../../core/messages/page/documents.ts';
import {checkItem} from '../documents/job.ts';
import {defineRequest} from '../page/request.ts';
import {signItemWithCard} from '../signing/item.ts';
import {signByKey} from '../signing/named-key.ts';

export const request = defineRequest<SignDocument>('signDocument', SignDocumentParams, async (params, context) => {
  context.limitTime(params.timeout);
  checkItem(params);
  return signByKey(params, context, {
    withCard: (choice, use) => signItemWithCard(params, choice, use) as Promise<Blob>,
    inBrowser: () => Promise.reject(noCertificate()),
  });
});
