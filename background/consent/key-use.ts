import type {Candidate} from '../../core/keys/candidates.ts';
import type {KeyAccess} from '../../core/messages/host.ts';
import type {Approval, DocumentChoices, Prompt} from '../../core/messages/window.ts';
import type {PadesPlan} from '../../core/pdf/plan.ts';
import {underDuty} from '../keys/cards/duties.ts';
import type {RequestContext} from '../page/request.ts';
import {Conversation} from './conversation.ts';
import type {Dialog} from './dialog.ts';
import {explainDismissal, mayContinue} from './key-use-state.ts';
import {rankKeys, type KeyCriteria, type RankedKey} from './offers.ts';

/** One approval: the chosen key, and what unlocks it this once. */
export interface Attempt<Fit> {
  candidate: Candidate;
  fit: Fit;
  access: KeyAccess;
  /** By the document's place in the prompt. */
  choices: DocumentChoices[];
  signal: AbortSignal;
  /** Tells the window how many of a batch's items are signed, once any is. */
  reportProgress(signed: number): void;
}

export interface KeyUse<Fit extends object, Result> extends KeyCriteria<Fit> {
  prompt: Prompt;
  /** The prompt's documents, in its order. `unlock` gives the plan that a password hid, or refuses the request. */
  jobs?: readonly {shown: unknown; unlock?(password: string): Promise<PadesPlan>}[];
  /** Told the preselected key whenever the keys change, before the first approval. */
  anticipate?(likeliest: Pick<Attempt<Fit>, 'candidate' | 'fit'>): void;
  /** Runs once for each approval. If it fails, the window says why and the person may approve again. */
  perform(attempt: Attempt<Fit>): Promise<Result>;
}

/** Shows the prompt and the person's keys, and uses the key that they approve. */
export function useKey<Fit extends object, Result>(context: RequestContext, use: KeyUse<Fit, Result>): Promise<Result> {
  return context.dialogs.ask(context, use.prompt, (dialog) => converse(context, dialog, use));
}

function converse<Fit extends object, Result>(
  {host}: RequestContext,
  dialog: Dialog,
  use: KeyUse<Fit, Result>,
): Promise<Result> {
  const conversation = new Conversation<RankedKey, Result>(dialog);

  function anticipate([best]: RankedKey[]): void {
    const {phase, attempts} = conversation.machine;
    if (!use.anticipate || !best || best.offer.unsuitable || phase !== 'choosing' || attempts > 0) return;
    const fit = use.judge(best.candidate);
    if (!('unsuitable' in fit)) use.anticipate({candidate: best.candidate, fit});
  }

  dialog.onApproval = conversation.listener(async ({offer, pin, confirmedLastTry, choices = []}: Approval, keys) => {
    const candidate = keys.find(
      (key) => key.offer.id === offer && key.offer.unsuitable !== 'issuer-not-allowed',
    )?.candidate;
    // Judged again, since a certificate may expire while the person reads.
    const fit = candidate && use.judge(candidate);
    if (!fit || 'unsuitable' in fit || !mayContinue(conversation.machine.signer, candidate.description)) {
      conversation.refuse(fit ? 'no-usable-key' : 'card-removed');
      return;
    }

    const access = {token: candidate.token.id, publicKey: candidate.key.publicKey, pin, confirmedLastTry};
    const reportProgress = (signed: number): void =>
      conversation.dispatch({type: 'progress', signed, signer: candidate.description});
    const perform = (): Promise<Result> =>
      use.perform({candidate, fit, access, choices, signal: dialog.signal, reportProgress});
    await conversation.attempt(access.token, () =>
      use.duty ? underDuty(candidate.description.id, use.duty, perform) : perform(),
    );
  });
  dialog.onUnlock = (index, password): Promise<PadesPlan> | undefined => use.jobs?.[index]?.unlock?.(password);
  return conversation.hold(host, {
    list: (inventory) => rankKeys(inventory, use),
    onRows: anticipate,
    explain: explainDismissal,
  });
}
