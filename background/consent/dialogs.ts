import type {Runtime} from 'webextension-polyfill';
import {CardsignError, toFailure} from '../../core/errors.ts';
import {CONSENT_PAGE, CONSENT_PORT, type Prompt} from '../../core/messages/window.ts';
import {isOwnPage} from '../own-pages.ts';
import {scopeOf, type Caller} from '../page/caller.ts';
import {Dialog} from './dialog.ts';
import {checkMayAsk, holdOpen} from './hold-open.ts';

/** A page that asks for something right after a side question gets its window without the other flashing up first. */
const QUIET_MS = 300;

interface Asker {
  caller: Caller;
  signal: AbortSignal;
  openDialog?: Dialog;
}

/** Side questions have a place, and a throttle, of their own. */
const asideOf = (caller: Caller): string => `aside ${scopeOf(caller)}`;

/** The open consent windows: at most one for each origin. */
export class Dialogs {
  readonly #byScope = new Map<string, {dialog: Dialog; ended: Promise<void>}>();

  /** Opens a window for as long as `converse` runs, which must end when the dialog's signal fires. */
  async ask<Result>(asker: Asker, prompt: Prompt, converse: (dialog: Dialog) => Promise<Result>): Promise<Result> {
    if (asker.openDialog) {
      asker.openDialog.proceed(prompt, asker.signal);
      return converse(asker.openDialog);
    }
    this.#checkNoWindow(asker.caller);
    const gaveWay = new CardsignError('request-pending', 'A request of the site goes first.');
    this.#byScope.get(asideOf(asker.caller))?.dialog.withdraw(gaveWay);
    return this.#open(scopeOf(asker.caller), asker, prompt, converse);
  }

  /**
   * Asks a question that no call of the page waits for. Its window gives way to any request of the origin, and comes back
   * after it. The caller asks one at a time for each origin.
   */
  async askAside<Result>(asker: Asker, prompt: Prompt, converse: (dialog: Dialog) => Promise<Result>): Promise<Result> {
    const scope = scopeOf(asker.caller);
    for (;;) {
      await this.#byScope.get(scope)?.ended;
      await new Promise((resolve) => setTimeout(resolve, QUIET_MS));
      if (this.#byScope.has(scope)) continue;
      try {
        return await this.#open(asideOf(asker.caller), asker, prompt, converse);
      } catch (error) {
        if (toFailure(error).reason !== 'request-pending') throw error;
      }
    }
  }

  /** Ends the origin's open request, and resolves when the origin is free to ask again. */
  async withdraw(caller: Caller, reason: CardsignError): Promise<void> {
    const open = this.#byScope.get(scopeOf(caller));
    open?.dialog.withdraw(reason);
    await open?.ended;
  }

  /** Runs costly work that comes before a window: one at a time for each origin, and none that no window could follow. */
  beforeAsking<Result>({caller, signal}: Asker, work: () => Promise<Result>): Promise<Result> {
    return navigator.locks.request(`before asking ${scopeOf(caller)}`, async () => {
      this.#checkNoWindow(caller);
      await checkMayAsk(scopeOf(caller), caller, signal);
      return work();
    });
  }

  /** A window whose request is unknown, as after a restart of the background, is disconnected and closes itself. */
  attach(port: Runtime.Port): void {
    const open = [...this.#byScope.values()].find(({dialog}) => port.name === CONSENT_PORT + dialog.ticket);
    if (!isOwnPage(port, CONSENT_PAGE) || !open?.dialog.attach(port)) port.disconnect();
  }

  onTabRemoved(tabId: number): void {
    for (const {dialog} of this.#byScope.values()) dialog.onTabRemoved(tabId);
  }

  async #open<Result>(
    scope: string,
    {caller, signal}: Asker,
    prompt: Prompt,
    converse: (dialog: Dialog) => Promise<Result>,
  ): Promise<Result> {
    const dialog = new Dialog(prompt, signal);
    const {promise: ended, resolve: end} = Promise.withResolvers<undefined>();
    this.#byScope.set(scope, {dialog, ended});
    try {
      await checkMayAsk(scope, caller, dialog.signal);
      return await holdOpen(scope, dialog, caller, converse);
    } finally {
      this.#byScope.delete(scope);
      end(undefined);
    }
  }

  #checkNoWindow(caller: Caller): void {
    if (this.#byScope.has(scopeOf(caller))) {
      throw new CardsignError('request-pending', `${caller.site.origin} already has a request open.`);
    }
  }
}
