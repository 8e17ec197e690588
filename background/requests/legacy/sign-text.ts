import {parseCaName, type CaName} from '../../../core/certificates/ca-name.ts';
import {compareForSigning, judgeForSigning} from '../../../core/keys/suitability.ts';
import {SignTextParams, type SignText} from '../../../core/messages/page/legacy.ts';
import {matchesOrigin} from '../../../core/origins.ts';
import {prepareTextSignature, textAlgorithms} from '../../../core/sign-text/signature.ts';
import {textToSign} from '../../../core/sign-text/text.ts';
import {useKey} from '../../consent/key-use.ts';
import {defineLegacyRequest} from '../../legacy/request.ts';
import type {RequestContext} from '../../page/request.ts';
import {signWithCard} from '../../signing/card.ts';
import type {SigningFit} from '../../signing/criteria.ts';
import {takeDocument, type TakenDocument} from '../../signing/document.ts';

/** As in Firefox, a malformed name matches no CA and leaves the others in force. */
function toCaName(name: string): CaName {
  try {
    return parseCaName(name);
  } catch {
    return {readings: []};
  }
}

async function takeText(
  {text, charset}: SignText['params'],
  context: RequestContext,
): Promise<TakenDocument & {hasReferences: boolean}> {
  const {bytes, mediaType, hasReferences} = await textToSign(text, charset);
  return {...(await takeDocument({data: new Blob([bytes]), mediaType}, context)), hasReferences};
}

/** The mode changes nothing: `auto` asks too. So does a request that no key suits (trust rule 6). */
export const request = defineLegacyRequest<SignText>('signText', SignTextParams, async (params, context) => {
  const {site} = context.caller;
  const takesSha1 = context.policy.sha1Origins.some((pattern) => matchesOrigin(pattern, site.origin));
  const wanted = {algorithms: textAlgorithms(takesSha1 ? 'SHA-1' : 'SHA-256'), issuers: params.caNames.map(toCaName)};
  const text = await context.dialogs.beforeAsking(context, () => takeText(params, context));
  return useKey<SigningFit, string>(context, {
    prompt: {kind: 'sign', site, document: text.shown, hasReferences: text.hasReferences},
    duty: 'sign',
    judge: (candidate) => judgeForSigning(candidate, {...wanted, now: Date.now()}),
    compare: compareForSigning,
    async perform(attempt) {
      const pkcs7 = await prepareTextSignature(text.bytes, attempt.fit.algorithm, attempt.candidate.chain, Date.now());
      return pkcs7.finish(await signWithCard(context, attempt, pkcs7.signingInput, text.content));
    },
  });
});
