import * as v from 'valibot';
import browser, {type Runtime} from 'webextension-polyfill';
import {CardsignError, inItem} from '../../core/errors.ts';
import {
  WindowAction,
  type Allowance,
  type Approval,
  type Prompt,
  type WindowUpdate,
} from '../../core/messages/window.ts';
import type {PadesPlan} from '../../core/pdf/plan.ts';
import {openPopup} from './popup.ts';

type DialogState = Extract<WindowUpdate, {type: 'state'}>['state'];

/** One consent window, from its opening to its end. */
export class Dialog {
  readonly ticket = crypto.randomUUID();
  /** Fires when the person dismisses the window, the page gives up, or a document is refused. */
  readonly signal: AbortSignal;
  onApproval?: (approval: Approval) => void;
  onAllowance?: (allowance: Allowance) => void;
  /** A rejection ends the request. */
  onUnlock?: (index: number, password: string) => Promise<PadesPlan> | undefined;

  readonly #dismissal = new AbortController();
  readonly #refusal = new AbortController();
  #prompt: Prompt;
  #state?: DialogState;
  #port?: Runtime.Port;
  #tabId?: number;
  #isClosed = false;

  constructor(prompt: Prompt, pageSignal: AbortSignal) {
    this.#prompt = prompt;
    this.signal = AbortSignal.any([pageSignal, this.#dismissal.signal, this.#refusal.signal]);
  }

  /** Why the person ended the request, if they did. */
  get dismissal(): CardsignError | undefined {
    return this.#dismissal.signal.reason as CardsignError | undefined;
  }

  async open(overWindowId: number | undefined): Promise<void> {
    try {
      this.#tabId = await openPopup(this.ticket, this.#prompt, overWindowId);
      if (this.#isClosed) this.close();
    } catch (cause) {
      this.#dismissal.abort(new CardsignError('internal', 'The browser did not open the consent window.', {cause}));
    }
  }

  /** Takes the window's port. Only the first is taken, so a copy of the window can approve nothing. */
  attach(port: Runtime.Port): boolean {
    if (this.#port) return false;
    this.#port = port;
    port.onMessage.addListener((message) => this.#onMessage(message));
    port.onDisconnect.addListener(() => this.#onClosedByPerson());
    this.#send({type: 'prompt', prompt: this.#prompt});
    if (this.#state) this.show(this.#state);
    return true;
  }

  /** Puts the question in a window that has been `reading`. */
  proceed(prompt: Prompt, signal: AbortSignal): void {
    AbortSignal.any([this.signal, signal]).throwIfAborted();
    signal.addEventListener('abort', () => this.#refusal.abort(signal.reason));
    this.#prompt = prompt;
    this.#send({type: 'prompt', prompt});
  }

  show(state: DialogState): void {
    this.#state = state;
    this.#send({type: 'state', state});
  }

  /** For a window that asks for no key: resolves at the person's approval, and rejects when the signal fires. */
  approval(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.onApproval = (): void => resolve();
      this.signal.addEventListener('abort', () => reject(this.signal.reason as Error));
    });
  }

  onTabRemoved(tabId: number): void {
    if (tabId === this.#tabId) this.#onClosedByPerson();
  }

  onBlocked(): void {
    this.#dismissal.abort(siteBlocked());
  }

  /** Ends the request from the site's side. */
  withdraw(reason: CardsignError): void {
    this.#refusal.abort(reason);
  }

  close(): void {
    this.#isClosed = true;
    this.#port?.disconnect();
    // Only the tab, since another may have been opened beside it. It may be gone already: it closes itself when its port ends.
    if (this.#tabId !== undefined) browser.tabs.remove(this.#tabId).catch(() => undefined);
  }

  #send(update: WindowUpdate): void {
    if (!this.#isClosed && !this.signal.aborted) this.#port?.postMessage(update);
  }

  #onClosedByPerson(): void {
    this.#dismissal.abort(new CardsignError('window-closed', 'The person closed the window.'));
  }

  #unlock(index: number, password: string): void {
    this.onUnlock?.(index, password)?.then(
      (pades) => this.#send({type: 'unlocked', index, pades}),
      (error: unknown) => this.#refuse(index, error),
    );
  }

  #refuse(index: number, error: unknown): void {
    this.#refusal.abort(this.#prompt.kind === 'sign-batch' ? inItem(index, error) : error);
  }

  #onMessage(message: unknown): void {
    const parsed = v.safeParse(WindowAction, message);
    if (!parsed.success || this.signal.aborted) return;
    const action = parsed.output;
    if (action.type === 'approve') this.onApproval?.(action);
    if (action.type === 'allow') this.onAllowance?.(action);
    if (action.type === 'unlock') this.#unlock(action.index, action.password);
    if (action.type === 'unshowable') this.#refuse(action.index, unshowable(action.cause));
    if (action.type === 'cancel') this.#dismissal.abort(new CardsignError('declined', 'The person declined.'));
    if (action.type === 'block') this.onBlocked();
  }
}

function unshowable(cause: string): CardsignError {
  return new CardsignError('invalid-data', `The document cannot be shown, so it cannot be signed. ${cause}`);
}

export function siteBlocked(): CardsignError {
  return new CardsignError('site-blocked', 'The person has blocked this site from using Cardsign.');
}
