import {toFailure} from '../../core/errors.ts';
import type {Inventory, TokenAccess} from '../../core/messages/host.ts';
import type {Approval, DocumentChoices, KeyOffer, Prompt} from '../../core/messages/window.ts';
import {PinError} from '../../core/pin-error.ts';
import type {RequestContext} from '../page/request.ts';
import type {Dialog} from './dialog.ts';
import {followKeys} from './follow-keys.ts';
import {advance, explainDismissal, START, type KeyUseEvent} from './key-use-state.ts';

/** A row of the window, and what approving it does. */
export interface Option<Result> {
  offer: KeyOffer;
  /** Runs once for each approval. If it fails, the window says why and the person may approve again. */
  perform: (access: TokenAccess, signal: AbortSignal, choices: DocumentChoices[]) => Promise<Result>;
}

type ListOptions<Result> = (inventory: Inventory) => Promise<Option<Result>[]>;

/** As `useKey`, for a window whose rows need not be keys with certificates: a token to write to, for one. */
export function useOffer<Result>(context: RequestContext, prompt: Prompt, list: ListOptions<Result>): Promise<Result> {
  return context.dialogs.ask(context, prompt, (dialog) => offerIn(context, dialog, list));
}

/** The same in a window that is open already, and may stay open afterwards. */
export async function offerIn<Result>(
  {host}: RequestContext,
  dialog: Dialog,
  list: ListOptions<Result>,
): Promise<Result> {
  const outcome = Promise.withResolvers<Result>();
  const watching = new AbortController();
  let machine = START;
  let options: Option<Result>[] = [];

  function dispatch(event: KeyUseEvent): void {
    machine = advance(machine, event);
    if (!watching.signal.aborted) dialog.show(machine);
  }

  async function onApproval({offer: id, pin, confirmedLastTry, choices = []}: Approval): Promise<void> {
    if (machine.phase === 'working') return;
    const option = options.find(({offer}) => offer.id === id);
    if (!option || option.offer.unsuitable) {
      dispatch({type: 'failed', reason: option ? 'no-usable-key' : 'card-removed'});
      return;
    }
    dispatch({type: 'approved'});
    const token = option.offer.token.id;
    try {
      outcome.resolve(await option.perform({token, pin, confirmedLastTry}, dialog.signal, choices));
    } catch (error) {
      const status = error instanceof PinError ? error.pin : undefined;
      dispatch({type: 'failed', tokenId: token, reason: toFailure(error).reason, pin: status});
    }
  }

  dialog.onApproval = (approval): void => void onApproval(approval);
  dialog.signal.addEventListener('abort', () =>
    outcome.reject(dialog.dismissal ? explainDismissal(machine, dialog.dismissal) : dialog.signal.reason),
  );
  dialog.show(machine);
  followKeys(host, watching.signal, {
    rank: list,
    report(rows, event): void {
      options = rows;
      dispatch(event);
    },
    fail: outcome.reject,
  });
  try {
    return await outcome.promise;
  } finally {
    watching.abort();
  }
}
