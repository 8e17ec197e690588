import {formError} from './errors.ts';

export type Submitter = HTMLButtonElement | HTMLInputElement | null;

/** A field named `action` or `elements` hides the form's own member of that name. */
export function memberOf<Key extends 'action' | 'method' | 'enctype' | 'target' | 'rel' | 'elements'>(
  form: HTMLFormElement,
  key: Key,
): HTMLFormElement[Key] {
  return Reflect.get(HTMLFormElement.prototype, key, form);
}

/** A button's `formaction` and the like go before the form's own. */
export function destinationOf(
  form: HTMLFormElement,
  submitter: Submitter,
): Record<'action' | 'method' | 'enctype' | 'target' | 'rel', string> {
  const fromButton = (key: string): string | undefined => submitter?.getAttribute(`form${key}`) ?? undefined;
  return {
    action: fromButton('action') ?? memberOf(form, 'action'),
    method: submitter?.formMethod || memberOf(form, 'method'),
    enctype: submitter?.formEnctype || memberOf(form, 'enctype'),
    target: fromButton('target') ?? memberOf(form, 'target'),
    rel: memberOf(form, 'rel'),
  };
}

/** A "show password" button makes the field's type `text`, and leaves its `autocomplete`. */
const LEFT_OUT =
  'input[type=password i], [autocomplete~=current-password i], [autocomplete~=new-password i], [data-cardsign-omit]';

/** The names whose text is posted but not signed. */
export function namesLeftOut(form: HTMLFormElement): Set<string> {
  const controls = [...memberOf(form, 'elements')].filter((control) => control.matches('[name]:not(:disabled)'));
  const nameOf = (control: Element): string => control.getAttribute('name') ?? '';
  const names = new Set(controls.filter((control) => control.matches(LEFT_OUT)).map(nameOf));
  names.delete('');
  // Entries do not say which control made them, and a guess could sign a password.
  const shared = controls.find((control) => names.has(nameOf(control)) && !control.matches(LEFT_OUT));
  if (shared) {
    throw formError(
      'invalid-argument',
      `The name "${nameOf(shared)}" is on a signed field and on one that is left out.`,
    );
  }
  return names;
}
