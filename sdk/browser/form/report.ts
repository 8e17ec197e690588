import {HINTS} from '../detect.ts';
import {createNotice, type HintOptions} from '../install-hint.ts';
import type {SigningError} from '../types/errors.ts';

declare global {
  interface GlobalEventHandlersEventMap {
    /** A form was not signed, and so not sent. Cancel the event to show a message of your own. */
    'cardsign-error': CustomEvent<SigningError>;
  }
}

/** Null where the person or the page ended the request, and needs no telling. */
const WORDS: Partial<Record<SigningError['reason'], string | null>> = {
  declined: null,
  'window-closed': null,
  aborted: null,
  'page-left': null,
  'host-missing': HINTS['host-missing'],
  'host-outdated': HINTS['host-outdated'],
  'form-changed': 'You changed the form, so it has not been signed. Send it again when you are ready.',
  'no-usable-key': 'No card that this site accepts was found. Insert your card and try again.',
  'request-pending': 'A Cardsign window is already open for this site. Finish there, then try again.',
  'site-blocked': 'You have blocked this site in Cardsign. Its toolbar button lifts the block.',
  throttled: 'Too many requests were cancelled. Wait a minute, then try again.',
  timeout: 'The time for signing ran out. Try again.',
};

const notices = new WeakMap<HTMLFormElement, HTMLElement>();

export function clearReport(form: HTMLFormElement): void {
  notices.get(form)?.remove();
}

export function report(form: HTMLFormElement, error: SigningError, options: HintOptions): void {
  const event = new CustomEvent('cardsign-error', {detail: error, bubbles: true, cancelable: true, composed: true});
  const words = WORDS[error.reason];
  if (!form.dispatchEvent(event) || words === null) return;
  const notice = createNotice(`The form was not sent. ${words ?? error.message}`, options);
  notices.set(form, notice);
  form.appendChild(notice).scrollIntoView({block: 'nearest'});
}
