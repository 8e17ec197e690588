import type {DocumentItem} from '../../core/messages/page/documents.ts';
import type {KeyChoiceParams} from '../../core/messages/page/signing.ts';
import {useKey, type Attempt} from '../consent/key-use.ts';
import {readThenAsk} from '../consent/reading.ts';
import {openJob, type DocumentJob, type Signer} from '../documents/job.ts';
import type {RequestContext} from '../page/request.ts';
import {signWithCard} from './card.ts';
import {signingCriteria, type SigningFit} from './criteria.ts';

export function signerOf({fit, candidate}: Pick<Attempt<SigningFit>, 'fit' | 'candidate'>): Signer {
  return {algorithm: fit.algorithm, keyId: candidate.description.id, chain: candidate.chain.map(({der}) => der)};
}

/** Shows one item, and signs it with the card's key that the person approves. */
export async function signItemWithCard(
  item: DocumentItem & {summary?: string},
  choice: KeyChoiceParams,
  context: RequestContext,
): Promise<string | Blob> {
  const criteria = signingCriteria(choice, [item]);
  const ask = (job: DocumentJob, asking: RequestContext): Promise<string | Blob> => {
    const [likeliest] = criteria.algorithms;
    if (likeliest) job.anticipate?.(likeliest);
    return useKey(asking, {
      ...criteria,
      prompt: {kind: 'sign', site: context.caller.site, document: job.shown, unverifiedSummary: item.summary},
      jobs: [job],
      async perform(attempt): Promise<string | Blob> {
        const prepared = await job.prepare(signerOf(attempt), attempt.choices[0] ?? {});
        return prepared.finish(await signWithCard(context, attempt, prepared.signingInput, job.content));
      },
    });
  };
  return readThenAsk(context, [item], () => openJob(item, context), ask);
}
