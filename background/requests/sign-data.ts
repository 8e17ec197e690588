import {CardsignError} from '../../core/errors.ts';
import type {KeyInfo} from '../../core/messages/page/keys.ts';
import {SignDataParams, type SignData} from '../../core/messages/page/signing.ts';
import {checkItem} from '../documents/job.ts';
import {openJwsJob} from '../documents/jws.ts';
import {defineRequest, type RequestContext} from '../page/request.ts';
import {awaitApproval, signInBrowser} from '../signing/browser-key.ts';
import {signItemWithCard} from '../signing/item.ts';
import {signByKey} from '../signing/named-key.ts';

async function withSiteKey(
  params: SignData['params'],
  key: KeyInfo,
  jwa: string,
  context: RequestContext,
): Promise<string> {
  if (params.issuers.length > 0) {
    throw new CardsignError('key-mismatch', 'The key has no certificate, so it is from none of these issuers.');
  }
  const job = await context.dialogs.beforeAsking(context, () => openJwsJob(params, context));
  await awaitApproval(context, {
    kind: 'sign-with-site-key',
    site: context.caller.site,
    document: job.shown,
    unverifiedSummary: params.summary,
    unverifiedKeyName: key.name,
  });
  const jws = await job.prepare({algorithm: {jwa}, keyId: key.id, chain: []});
  return jws.finish(await signInBrowser(context, key, jwa, jws.signingInput));
}

export const request = defineRequest<SignData>('signData', SignDataParams, async (params, context) => {
  context.limitTime(params.timeout);
  const item = {...params, format: 'jws'} as const;
  checkItem(item);
  return signByKey(params, context, {
    withCard: (choice, use) => signItemWithCard(item, choice, use) as Promise<string>,
    inBrowser: (key, jwa, use) => withSiteKey(params, key, jwa, use),
  });
});
