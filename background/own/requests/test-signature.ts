import * as v from 'valibot';
import browser from 'webextension-polyfill';
import {prepareJws} from '../../../core/jws/prepare.ts';
import {LIMITS} from '../../../core/limits.ts';
import type {TestSignature} from '../../../core/messages/own/cards.ts';
import {text} from '../../../core/messages/page/signing.ts';
import {useKey} from '../../consent/key-use.ts';
import {scopeOf} from '../../page/caller.ts';
import {signWithCard} from '../../signing/card.ts';
import {takeDocument} from '../../signing/document.ts';
import {loadPolicy} from '../../sites/policy.ts';
import {forgetDismissals} from '../../sites/throttle.ts';
import {anySignature} from '../any-signature.ts';
import {defineOwnRequest} from '../request.ts';

const Params = v.strictObject({text: text(LIMITS.summaryLength)});
const MEDIA_TYPE = 'text/plain';

/** What is signed names the extension as its origin, so no site's server would take it, and it never leaves here. */
export const request = defineOwnRequest<TestSignature>('testSignature', Params, async (params, context) => {
  const {tab, host} = context;
  const site = {origin: location.origin};
  const caller = {site, tabId: tab?.id ?? browser.tabs.TAB_ID_NONE, windowId: tab?.windowId, isPrivate: false};
  const policy = await loadPolicy();
  const {bytes, shown, content} = await takeDocument(
    {data: new Blob([params.text]), mediaType: MEDIA_TYPE},
    {caller, policy},
  );
  // The person asks for these windows, so dismissing them pauses nothing.
  await forgetDismissals(scopeOf(caller));

  return useKey(
    {...context, caller, policy, limitTime: () => undefined},
    {
      ...anySignature(),
      prompt: {kind: 'sign', site, document: shown},
      async perform(attempt): Promise<{holder: string}> {
        const {description, chain} = attempt.candidate;
        const {signingInput} = await prepareJws({
          algorithm: attempt.fit.algorithm,
          keyId: description.id,
          chain: chain.map(({der}) => der),
          mediaType: MEDIA_TYPE,
          origin: site.origin,
          issuedAt: Date.now(),
          payload: bytes,
          detached: false,
          serialization: 'compact',
        });
        await signWithCard({host, caller}, attempt, signingInput, content);
        return {holder: description.certificate?.holder ?? description.label};
      },
    },
  );
});
