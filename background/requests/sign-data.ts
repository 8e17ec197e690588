import {prepareJws} from '../../core/jws/prepare.ts';
import {checkSize, LIMITS} from '../../core/limits.ts';
import {SignDataParams, type SignData} from '../../core/messages/page/signing.ts';
import {useKey} from '../consent/key-use.ts';
import {findGrant} from '../keys/grants/store.ts';
import {whileGranted} from '../keys/grants/while-granted.ts';
import {defineRequest, type RequestContext} from '../page/request.ts';
import {signWithCard} from '../signing/card.ts';
import {signingCriteria} from '../signing/criteria.ts';
import {takeDocument} from '../signing/document.ts';

export const request = defineRequest<SignData>('signData', SignDataParams, async (params, context) => {
  const {site} = context.caller;
  context.limitTime(params.timeout);
  checkSize('The data', params.data.size, LIMITS.jwsBytes);
  const criteria = signingCriteria(params, params.data.size);
  const {bytes, shown} = await takeDocument(params);

  const sign = (use: RequestContext): Promise<string> =>
    useKey(use, {
      ...criteria,
      prompt: {kind: 'sign', site, document: shown, unverifiedSummary: params.summary},
      async perform(attempt): Promise<string> {
        const jws = await prepareJws({
          algorithm: attempt.fit.algorithm,
          keyId: attempt.candidate.description.id,
          chain: attempt.candidate.chain.map(({der}) => der),
          mediaType: params.mediaType,
          origin: site.origin,
          nonce: params.nonce,
          issuedAt: Date.now(),
          payload: bytes,
          detached: params.detached,
          serialization: params.serialization,
        });
        return jws.finish(await signWithCard(context, attempt, jws.signingInput, {mediaType: params.mediaType, bytes}));
      },
    });
  const grant = params.key && (await findGrant(context.caller, params.key.id));
  return grant ? whileGranted(context, grant.id, sign) : sign(context);
});
