/** A request for a key that the person has already, signed by that key. */
import {formatName} from '../../core/certificates/name.ts';
import {fromBase64} from '../../core/encoding/base64.ts';
import type {KeySpec} from '../../core/enrolment/key-spec.ts';
import type {Candidate} from '../../core/keys/candidates.ts';
import {compareForSigning, judgeForSigning} from '../../core/keys/suitability.ts';
import type {Inventory, TokenAccess} from '../../core/messages/host.ts';
import type {Option} from '../consent/offer-use.ts';
import {rankKeys, type Verdict} from '../consent/offers.ts';
import {signedContent} from '../history/history.ts';
import {underDuty} from '../keys/cards/duties.ts';
import {scopeOf} from '../page/caller.ts';
import type {RequestContext} from '../page/request.ts';
import {signWithCard} from '../signing/card.ts';
import type {SigningFit} from '../signing/criteria.ts';
import {addPendingKeys} from './pending.ts';
import {usageOf} from './places.ts';
import type {Plan} from './plan.ts';

/** Only a single key that signs can be renewed: an encryption key may not sign its request, and is never escrowed later. */
function renewableSpec<Spec extends KeySpec>({specs}: Plan<Spec>): (Spec & SigningFit) | undefined {
  const [spec, ...others] = specs;
  if (!spec?.proof || others.length > 0 || usageOf(spec) === 'encrypt') return undefined;
  return {...spec, algorithm: spec.proof};
}

function judge(candidate: Candidate, spec: KeySpec & SigningFit, keyId: string | undefined): Verdict<SigningFit> {
  const {certificate, publicKey, key} = candidate;
  // A certificate that has run out is the very one to renew.
  const now = Math.min(Date.now(), certificate?.notAfter ?? Infinity);
  const verdict = judgeForSigning(candidate, {algorithms: [spec.algorithm], issuers: [], keyId, now});
  if ('unsuitable' in verdict) return verdict;
  if (publicKey.type === 'RSA' && spec.key.type === 'RSA' && publicKey.modulusLength < spec.key.bits) {
    return {unsuitable: 'wrong-algorithm'};
  }
  return usageOf(spec) === 'both' && !key.encryption?.length ? {unsuitable: 'cannot-decrypt'} : verdict;
}

export async function listRenewals<Spec extends KeySpec, Part>(
  context: RequestContext,
  plan: Plan<Spec, Part>,
  inventory: Inventory,
): Promise<Option<Part[]>[]> {
  const spec = renewableSpec(plan);
  if (!spec) return [];

  const renew = (candidate: Candidate, tokenAccess: TokenAccess, signal: AbortSignal): Promise<Part[]> =>
    underDuty(candidate.description.id, 'sign', async () => {
      const {token, description} = candidate;
      const {publicKey} = candidate.key;
      const prepared = plan.prepare({requestId: 0, spec, publicKey: fromBase64(publicKey)});
      const {signingInput} = prepared;
      const attempt = {candidate, fit: spec, access: {...tokenAccess, publicKey}, signal};
      const signature = await signWithCard(context, attempt, signingInput, signedContent(plan.mediaType, signingInput));
      await addPendingKeys(scopeOf(context.caller), [
        {
          id: description.id,
          publicKey,
          token: {id: token.id, kind: token.kind, label: token.label},
          subject: formatName(plan.subject.name),
          keyType: description.keyType,
          requestId: plan.isNumbered && 0,
          isRenewal: true,
          created: Date.now(),
        },
      ]);
      return [prepared.finish(signature)];
    });

  const keys = await rankKeys(inventory, {
    duty: 'sign',
    judge: (candidate) => judge(candidate, spec, plan.keyId),
    compare: compareForSigning,
  });
  // Beside a new key renewal is the rarer wish, so keys that cannot serve it would only be in the way.
  return keys
    .filter(({offer}) => plan.keyId !== undefined || !offer.unsuitable)
    .map(({candidate, offer}) => ({
      offer: {...offer, enrolment: candidate.token.writable ? 'renewal' : 'read-only-renewal'},
      perform: (access, signal) => renew(candidate, access, signal),
    }));
}
