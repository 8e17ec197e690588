import {optionsOf} from './attributes.ts';
import {formError} from './errors.ts';
import {submitSigned, type SignFormOptions} from './submit.ts';

const armed = new WeakMap<HTMLFormElement, SignFormOptions>();

/** Runs `act` after every handler of the page, any of which may still cancel the event or change a field. */
function afterHandlers(event: Event, act: () => void): void {
  const path = event.composedPath();
  const listener = (seen: Event): void => {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else tells that propagation was stopped.
    const isLast = !seen.bubbles || seen.cancelBubble || seen.currentTarget === path.at(-1);
    if (seen === event && isLast && !seen.defaultPrevented) act();
  };
  for (const target of path) target.addEventListener(event.type, listener);
  setTimeout(() => {
    for (const target of path) target.removeEventListener(event.type, listener);
  });
}

function onSubmit(event: SubmitEvent): void {
  const form = event.target as HTMLFormElement;
  if (!armed.has(form) && !form.hasAttribute('data-cardsign')) return;
  afterHandlers(event, () => void submitSigned(event, () => armed.get(form) ?? optionsOf(form)));
}

/** From now on, submitting the form asks for a signature and posts it with the fields. Returns the way to undo that. */
export function signForm(form: HTMLFormElement, options: SignFormOptions): () => void {
  if (Object.prototype.toString.call(form) !== '[object HTMLFormElement]') {
    throw formError('invalid-argument', 'form must be a <form> element.');
  }
  if (!(options as Partial<SignFormOptions> | undefined)?.algorithm) {
    throw formError('invalid-argument', 'algorithm is required: there is no default.');
  }
  armed.set(form, options);
  // The event does not leave a shadow tree.
  form.addEventListener('submit', onSubmit, true);
  return () => void armed.delete(form);
}

/** Covers forms with `data-cardsign`, also those that are added later. */
export function watchMarkedForms(): void {
  addEventListener('submit', onSubmit, true);
}
