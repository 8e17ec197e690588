import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import {prepareJws, type PreparedJws} from '../../core/jws/prepare.ts';
import {checkSize, LIMITS} from '../../core/limits.ts';
import type {KeyInfo} from '../../core/messages/page/keys.ts';
import {SignDataParams, type SignData} from '../../core/messages/page/signing.ts';
import {useKey} from '../consent/key-use.ts';
import {findGrant} from '../keys/grants/store.ts';
import {whileGranted} from '../keys/grants/while-granted.ts';
import {defineRequest, type RequestContext} from '../page/request.ts';
import {awaitApproval, namedSigner, signInBrowser} from '../signing/browser-key.ts';
import {signWithCard} from '../signing/card.ts';
import {signingCriteria} from '../signing/criteria.ts';
import {takeDocument} from '../signing/document.ts';

type Params = SignData['params'];

function prepare(
  {mediaType, nonce, detached, serialization}: Params,
  {caller}: RequestContext,
  payload: Bytes,
  signer: {algorithm: {jwa: string}; keyId: string; chain: Bytes[]},
): Promise<PreparedJws> {
  const {origin} = caller.site;
  return prepareJws({...signer, mediaType, origin, nonce, issuedAt: Date.now(), payload, detached, serialization});
}

async function withCard(params: Params, context: RequestContext): Promise<string> {
  const criteria = signingCriteria(params, params.data.size);
  const {bytes, shown} = await takeDocument(params);
  return useKey(context, {
    ...criteria,
    prompt: {kind: 'sign', site: context.caller.site, document: shown, unverifiedSummary: params.summary},
    async perform(attempt): Promise<string> {
      const jws = await prepare(params, context, bytes, {
        algorithm: attempt.fit.algorithm,
        keyId: attempt.candidate.description.id,
        chain: attempt.candidate.chain.map(({der}) => der),
      });
      return jws.finish(await signWithCard(context, attempt, jws.signingInput, {mediaType: params.mediaType, bytes}));
    },
  });
}

async function withSiteKey(params: Params, context: RequestContext, key: KeyInfo, jwa: string): Promise<string> {
  if (params.issuers.length > 0) {
    throw new CardsignError('key-mismatch', 'The key has no certificate, so it is from none of these issuers.');
  }
  const {bytes, shown} = await takeDocument(params);
  await awaitApproval(context, {
    kind: 'sign-with-site-key',
    site: context.caller.site,
    document: shown,
    unverifiedSummary: params.summary,
    unverifiedKeyName: key.name,
  });
  const jws = await prepare(params, context, bytes, {algorithm: {jwa}, keyId: key.id, chain: []});
  return jws.finish(await signInBrowser(context, key, jwa, jws.signingInput));
}

export const request = defineRequest<SignData>('signData', SignDataParams, async (params, context) => {
  context.limitTime(params.timeout);
  checkSize('The data', params.data.size, LIMITS.jwsBytes);
  const signer = await namedSigner(params, context);
  if (!signer) return withCard(params, context);

  const {key, algorithms} = signer;
  const sign = (use: RequestContext): Promise<string> =>
    'open' in key.material
      ? withSiteKey(params, use, key.info, algorithms[0]!)
      : withCard({...params, algorithm: algorithms}, use);
  const grant = key.isOwn ? undefined : await findGrant(context.caller, key.info.id);
  return grant ? whileGranted(context, grant.id, sign) : sign(context);
});
