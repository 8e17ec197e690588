import {fromBase64, toBase64} from '../../../core/encoding/base64.ts';
import {mayBeFor, readChallenges, toChallengeResponse} from '../../../core/enrolment/challenge.ts';
import {CardsignError} from '../../../core/errors.ts';
import type {Token} from '../../../core/messages/host.ts';
import {PopChallengeResponseParams, type PopChallengeResponse} from '../../../core/messages/page/legacy.ts';
import {useOffer, type Option} from '../../consent/offer-use.ts';
import {offerOfToken} from '../../consent/token-offer.ts';
import {pendingKeysOf} from '../../enrolment/pending.ts';
import {keyOn} from '../../importing/holder.ts';
import {defineLegacyRequest} from '../../legacy/request.ts';
import {scopeOf} from '../../page/caller.ts';

export const request = defineLegacyRequest<PopChallengeResponse>(
  'popChallengeResponse',
  PopChallengeResponseParams,
  async ({challenge}, context) => {
    const {caller, host} = context;
    const parts = readChallenges(challenge);
    // A key that is renewed is in use, and may guard mail: it never decrypts what a page sends.
    const enrolling = (await pendingKeysOf(scopeOf(caller))).filter(({isRenewal}) => !isRenewal);
    const keysOfParts = parts.map((part) => enrolling.filter(({publicKey}) => mayBeFor(part, fromBase64(publicKey))));
    const keys = [...new Set(keysOfParts.flat())].sort((a, b) => b.created - a.created);
    const [newest] = keys;
    if (!newest || keysOfParts.some(({length}) => length === 0)) {
      throw new CardsignError('invalid-argument', 'The challenge is not for an RSA key that this origin is enrolling.');
    }

    const challenges = parts.map(({hash, witness, ciphertext}) => ({
      hash,
      witness: toBase64(witness),
      ciphertext: toBase64(ciphertext),
    }));
    function optionFor(token: Token): Option<{answers: string[] | null}>[] {
      const publicKeys = keys.flatMap((key) => keyOn(token, key)?.publicKey ?? []);
      if (publicKeys.length === 0) return [];
      return [
        {
          offer: offerOfToken(token),
          perform: (access, signal) => host.call('answerChallenges', {...access, publicKeys, challenges}, {signal}),
        },
      ];
    }
    const holdsNewest = (token: Token): number => Number(keyOn(token, newest) !== undefined);
    const prompt = {kind: 'challenge', site: caller.site, tokenLabel: newest.token.label} as const;
    const {answers} = await useOffer(context, prompt, ({tokens}) =>
      Promise.resolve(tokens.toSorted((a, b) => holdsNewest(b) - holdsNewest(a)).flatMap(optionFor)),
    );
    // The same for a wrong key, wrong padding and a wrong witness.
    if (!answers) throw new CardsignError('decryption-failed', 'The challenge cannot be answered.');
    return toChallengeResponse(answers.map(fromBase64));
  },
);
