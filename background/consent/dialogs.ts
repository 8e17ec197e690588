import type {Runtime} from 'webextension-polyfill';
import {CardsignError} from '../../core/errors.ts';
import {CONSENT_PAGE, CONSENT_PORT, type Prompt} from '../../core/messages/window.ts';
import {isOwnPage} from '../own-pages.ts';
import {scopeOf, type Caller} from '../page/caller.ts';
import {blockSite, isBlocked, onBlocksChanged} from '../sites/blocks.ts';
import {checkThrottle, forgetDismissals, noteDismissal} from '../sites/throttle.ts';
import {Dialog, siteBlocked} from './dialog.ts';

/** The open consent windows: at most one for each origin. */
export class Dialogs {
  readonly #byScope = new Map<string, Dialog>();

  /** Opens a window for as long as `converse` runs, which must end when the dialog's signal fires. */
  async ask<Result>(
    {caller, signal}: {caller: Caller; signal: AbortSignal},
    prompt: Prompt,
    converse: (dialog: Dialog) => Promise<Result>,
  ): Promise<Result> {
    const scope = scopeOf(caller);
    this.#checkNoWindow(caller);
    const dialog = new Dialog(prompt, signal);
    this.#byScope.set(scope, dialog);
    try {
      await checkMayAsk(caller, signal);
      return await holdOpen(dialog, caller, converse);
    } finally {
      this.#byScope.delete(scope);
    }
  }

  /** Runs costly work that comes before a window: one at a time for each origin, and none that no window could follow. */
  beforeAsking<Result>(
    {caller, signal}: {caller: Caller; signal: AbortSignal},
    work: () => Promise<Result>,
  ): Promise<Result> {
    return navigator.locks.request(`before asking ${scopeOf(caller)}`, async () => {
      this.#checkNoWindow(caller);
      await checkMayAsk(caller, signal);
      return work();
    });
  }

  /** A window whose request is unknown, as after a restart of the background, is disconnected and closes itself. */
  attach(port: Runtime.Port): void {
    const dialog = [...this.#byScope.values()].find(({ticket}) => port.name === CONSENT_PORT + ticket);
    if (!isOwnPage(port, CONSENT_PAGE) || !dialog?.attach(port)) port.disconnect();
  }

  onTabRemoved(tabId: number): void {
    for (const dialog of this.#byScope.values()) dialog.onTabRemoved(tabId);
  }

  #checkNoWindow(caller: Caller): void {
    if (this.#byScope.has(scopeOf(caller))) {
      throw new CardsignError('request-pending', `${caller.site.origin} already has a request open.`);
    }
  }
}

async function checkMayAsk(caller: Caller, signal: AbortSignal): Promise<void> {
  if (await isBlocked(caller)) throw siteBlocked();
  await checkThrottle(scopeOf(caller));
  signal.throwIfAborted();
}

async function holdOpen<Result>(
  dialog: Dialog,
  caller: Caller,
  converse: (dialog: Dialog) => Promise<Result>,
): Promise<Result> {
  const scope = scopeOf(caller);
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
