/** Blocks and the throttle, before a window and after it. `scope` names whose conduct is counted. */
import type {Caller} from '../page/caller.ts';
import {blockSite, isBlocked, onBlocksChanged} from '../sites/blocks.ts';
import {checkThrottle, forgetDismissals, noteDismissal} from '../sites/throttle.ts';
import {siteBlocked, type Dialog} from './dialog.ts';

export async function checkMayAsk(scope: string, caller: Caller, signal: AbortSignal): Promise<void> {
  if (await isBlocked(caller)) throw siteBlocked();
  await checkThrottle(scope);
  signal.throwIfAborted();
}

export async function holdOpen<Result>(
  scope: string,
  dialog: Dialog,
  caller: Caller,
  converse: (dialog: Dialog) => Promise<Result>,
): Promise<Result> {
  const watching = new AbortController();
  // A block made in the popup or the settings holds for a window that is open already.
  onBlocksChanged(() => void isBlocked(caller).then((blocked) => blocked && dialog.onBlocked()), watching.signal);
  void dialog.open(caller.windowId);
  try {
    const result = await converse(dialog);
    void forgetDismissals(scope);
    return result;
  } catch (error) {
    if (dialog.dismissal?.reason === 'site-blocked') await blockSite(caller);
    else await noteDismissal(scope, dialog.dismissal ? 'refused' : 'withdrawn');
    throw error;
  } finally {
    watching.abort();
    dialog.close();
  }
}
