import {CardsignError, toFailure, type Reason} from '../../core/errors.ts';
import {SignBatchParams, type BatchItem, type BatchResult, type SignBatch} from '../../core/messages/page/batch.ts';
import type {KeyChoiceParams} from '../../core/messages/page/signing.ts';
import {Batch} from '../batch/batch.ts';
import {mapItems, readItems} from '../batch/items.ts';
import {useKey} from '../consent/key-use.ts';
import {readThenAsk} from '../consent/reading.ts';
import {openJob, type DocumentJob} from '../documents/job.ts';
import {defineRequest, type RequestContext} from '../page/request.ts';
import {signingCriteria} from '../signing/criteria.ts';
import {signerOf} from '../signing/item.ts';
import {signByKey} from '../signing/named-key.ts';

/** The person has withdrawn their trust, so the site gets nothing more. */
const WITHHOLDING: readonly Reason[] = ['site-blocked', 'key-unavailable'];

interface Asked {
  items: BatchItem[];
  summary?: string;
}

async function withCard(asked: Asked, choice: KeyChoiceParams, context: RequestContext): Promise<BatchResult[]> {
  const criteria = signingCriteria(choice, asked.items);
  return readThenAsk(
    context,
    asked.items,
    (signal) => mapItems(asked.items, {signal}, (item) => openJob(item, context)),
    (jobs, asking) => signJobs({...asked, jobs}, criteria, asking),
  );
}

async function signJobs(
  {items, summary, jobs}: Asked & {jobs: DocumentJob[]},
  criteria: ReturnType<typeof signingCriteria>,
  context: RequestContext,
): Promise<BatchResult[]> {
  const [likeliest] = criteria.algorithms;
  if (likeliest) for (const job of jobs) job.anticipate?.(likeliest);

  const batch = new Batch(jobs, context);
  const documents = jobs.map(({shown}, index) => ({...shown, unverifiedSummary: items[index]?.summary}));
  try {
    return await useKey(
      {...context, signal: AbortSignal.any([context.signal, batch.fault])},
      {
        ...criteria,
        jobs,
        prompt: {kind: 'sign-batch', site: context.caller.site, documents, unverifiedSummary: summary},
        anticipate: (likely) => batch.anticipate(signerOf(likely)),
        perform: (attempt) => batch.signRest(attempt),
      },
    );
  } catch (error) {
    const {reason, message, details} = toFailure(error);
    const results = await batch.finished();
    throw new CardsignError(reason, message, {
      details: {...details, results: WITHHOLDING.includes(reason) ? [] : results},
    });
  }
}

export const request = defineRequest<SignBatch>('signBatch', SignBatchParams, async (params, context) => {
  context.limitTime(params.timeout);
  const items = readItems(params);
  return signByKey(params, context, {
    withCard: (choice, use) => withCard({items, summary: params.summary}, choice, use),
    inBrowser: () =>
      Promise.reject(new CardsignError('key-mismatch', "A batch takes a card's key, not one that the browser holds.")),
  });
});
