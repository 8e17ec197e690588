/**
 * Proof of possession by decryption (RFC 4210, 5.2.8.3). Only a number whose hash the challenger has shown comes out,
 * so the challenger learns nothing that it did not know.
 */
import {createHash, timingSafeEqual} from 'node:crypto';
import type * as Asn1js from 'asn1js';
import type {AnswerChallengesParams, HostResult, KeyChallenge} from '../../core/messages/host.ts';
import {isCiphertextFor} from '../tokens/oaep.ts';
import {fromSpki} from '../tokens/spki.ts';
import {expectKey} from './rules.ts';
import type {Plan} from './store.ts';

/** Rand ::= SEQUENCE {int INTEGER, sender GeneralName} */
function readInteger(asn1: typeof Asn1js, rand: Buffer): Asn1js.Integer | undefined {
  try {
    const {offset, result} = asn1.fromBER(rand);
    if (offset !== rand.length || !(result instanceof asn1.Sequence)) return undefined;
    const [integer, sender] = result.valueBlock.value;
    return sender && integer instanceof asn1.Integer ? integer : undefined;
  } catch {
    return undefined;
  }
}

function answerOf(integer: Asn1js.Integer | undefined, {hash, witness}: KeyChallenge): string | undefined {
  const expected = Buffer.from(witness, 'base64');
  const content = integer?.valueBlock.valueHexView ?? new Uint8Array();
  // The standard leaves open whether the integer's tag and length are hashed.
  const matches = [content, integer?.valueBeforeDecodeView ?? content].map((bytes) => {
    const digest = createHash(hash).update(bytes).digest();
    return digest.length === expected.length && timingSafeEqual(digest, expected);
  });
  return content.length > 0 && matches.includes(true) ? Buffer.from(content).toString('base64') : undefined;
}

export function planAnswers({publicKeys, challenges}: AnswerChallengesParams): Plan<HostResult<'answerChallenges'>> {
  return (token) => {
    const keys = publicKeys
      .map((publicKey) => expectKey(token, publicKey, 'pending'))
      .filter(({enrolment}) => enrolment?.usage !== 'sign');
    return async (store) => {
      const asn1 = await import('asn1js');
      // Every key meets every challenge, whatever has come of the others.
      const answers = challenges.flatMap((challenge) => {
        const ciphertext = Buffer.from(challenge.ciphertext, 'base64');
        return keys
          .filter(({publicKey}) => isCiphertextFor(fromSpki(publicKey), ciphertext))
          .map(({publicKey}) => readInteger(asn1, store.decryptChallenge(publicKey, ciphertext)))
          .flatMap((integer) => answerOf(integer, challenge) ?? [])
          .slice(0, 1);
      });
      return {answers: answers.length === challenges.length ? answers : null};
    };
  };
}
