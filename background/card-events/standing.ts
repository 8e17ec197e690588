/** A page listens for hours, so what lets it do so is checked again at each change. */
import {CardsignError} from '../../core/errors.ts';
import {siteBlocked} from '../consent/dialog.ts';
import {checkLegacyApi} from '../legacy/request.ts';
import type {RequestContext} from '../page/request.ts';
import {isBlocked, onBlocksChanged} from '../sites/blocks.ts';
import {allowsFrame, allowsOrigin, blocksOrigin, loadPolicy, onPolicyChanged} from '../sites/policy.ts';
import type {OnChange} from '../storage/changes.ts';
import {onSettingsChanged} from '../storage/settings.ts';
import {answerFor, onCardEventsAnswersChanged} from './answers.ts';

/** Must end when its context's signal fires. */
type Work = (context: RequestContext) => Promise<never>;

async function whileHolds(
  context: RequestContext,
  sources: OnChange[],
  check: () => Promise<void>,
  work: Work,
): Promise<never> {
  const ending = new AbortController();
  const signal = AbortSignal.any([context.signal, ending.signal]);
  for (const onChange of sources) {
    onChange(() => void check().catch((error: unknown) => ending.abort(error)), ending.signal);
  }
  try {
    await check();
    return await work({...context, signal});
  } finally {
    ending.abort();
  }
}

/** Until the site is blocked, or the old API is turned off. */
export function whileAdmitted(context: RequestContext, work: Work): Promise<never> {
  async function check(): Promise<void> {
    const policy = await loadPolicy();
    const {origin, topOrigin} = context.caller.site;
    const mayBeHere = !topOrigin || (allowsFrame(policy, origin, topOrigin) && !blocksOrigin(policy, topOrigin));
    if (!allowsOrigin(policy, origin) || !mayBeHere) {
      throw new CardsignError(
        'origin-not-allowed',
        `The administrator's policy no longer lets ${origin} use Cardsign.`,
      );
    }
    await checkLegacyApi(policy);
    if (await isBlocked(context.caller)) throw siteBlocked();
  }
  return whileHolds(context, [onPolicyChanged, onSettingsChanged, onBlocksChanged], check, work);
}

/** Until the person takes their consent back. */
export function whileAllowed(context: RequestContext, work: Work): Promise<never> {
  async function check(): Promise<void> {
    if ((await answerFor(context.caller))?.allowed) return;
    throw new CardsignError('declined', 'The person does not let this site hear of their cards.');
  }
  return whileHolds(context, [onCardEventsAnswersChanged], check, work);
}
