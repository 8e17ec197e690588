import browser from 'webextension-polyfill';
import {parseCaName} from '../../core/certificates/ca-name.ts';
import {toBase64} from '../../core/encoding/base64.ts';
import {CardsignError} from '../../core/errors.ts';
import {compareForLogin, judgeForLogin} from '../../core/login/keys.ts';
import {LOGIN_FORMAT, loginMessage} from '../../core/login/token.ts';
import {AuthenticateParams, type Authenticate, type LoginToken} from '../../core/messages/page/login.ts';
import {useKey, type Attempt} from '../consent/key-use.ts';
import {signedContent} from '../history/history.ts';
import {defineRequest, type RequestContext} from '../page/request.ts';
import {signWithCard} from '../signing/card.ts';
import type {SigningFit} from '../signing/criteria.ts';

async function makeToken(context: RequestContext, attempt: Attempt<SigningFit>, nonce: string): Promise<LoginToken> {
  const {certificate} = attempt.candidate;
  const {jwa, hash} = attempt.fit.algorithm;
  if (!certificate || !hash) throw new CardsignError('no-usable-key', 'This key cannot make a login token.');
  // Trust rule 4: the origin is the browser's word, and the page's nonce enters only as a digest that is made here.
  const message = await loginMessage(hash, context.caller.site.origin, nonce);
  const signature = await signWithCard(context, attempt, message, signedContent(LOGIN_FORMAT, message));
  return {
    unverifiedCertificate: toBase64(certificate.der),
    algorithm: jwa,
    signature: toBase64(signature),
    format: LOGIN_FORMAT,
    appVersion: `pkg:npm/cardsign@${browser.runtime.getManifest().version}`,
  };
}

export const request = defineRequest<Authenticate>('authenticate', AuthenticateParams, (params, context) => {
  const issuers = params.issuers.map((name) => parseCaName(name));
  return useKey<SigningFit, LoginToken>(context, {
    prompt: {kind: 'login', site: context.caller.site},
    duty: 'sign',
    judge: (candidate) => judgeForLogin(candidate, issuers, Date.now()),
    compare: compareForLogin,
    perform: (attempt) => makeToken(context, attempt, params.nonce),
  });
});
