import type {HintOptions} from '../install-hint.ts';
import type {SigningError} from '../types/errors.ts';
import {destinationOf, memberOf, type Submitter} from './controls.ts';
import {formError} from './errors.ts';
import {clearReport, report} from './report.ts';
import {signFields, type FormSignOptions} from './sign.ts';

export interface SignFormOptions extends FormSignOptions, HintOptions {}

const busy = new WeakSet<HTMLFormElement>();

/** Through a stand-in, so that exactly the signed copy is sent, and none of the page's handlers runs twice. */
function post(data: FormData, destination: ReturnType<typeof destinationOf>): void {
  const standIn = Object.assign(document.createElement('form'), {hidden: true, acceptCharset: 'UTF-8'});
  // An empty target must stay absent, or it would override that of a <base>.
  for (const [name, value] of Object.entries(destination)) if (value) standIn.setAttribute(name, value);
  standIn.addEventListener('formdata', (event) => {
    event.stopPropagation();
    for (const name of [...event.formData.keys()]) event.formData.delete(name);
    for (const [name, value] of data) event.formData.append(name, value);
  });
  document.body.appendChild(standIn).submit();
  standIn.remove();
}

/** Someone who corrects the form no longer means what the window shows, so the window closes. */
function watchEdits(form: HTMLFormElement, until: AbortSignal): AbortSignal {
  const edited = new AbortController();
  const onInput = ({target}: Event): void => {
    if ([...memberOf(form, 'elements')].includes(target as Element)) edited.abort();
  };
  // A control with a `form` attribute may stand outside its form.
  form.getRootNode().addEventListener('input', onInput, {capture: true, signal: until});
  return edited.signal;
}

async function signAndPost(form: HTMLFormElement, submitter: Submitter, options: SignFormOptions): Promise<void> {
  const destination = destinationOf(form, submitter);
  if (destination.method !== 'post') throw formError('invalid-argument', 'A signed form needs method="post".');
  const done = new AbortController();
  const edited = watchEdits(form, done.signal);
  try {
    const signal = AbortSignal.any(options.signal ? [edited, options.signal] : [edited]);
    const uploads = destination.enctype === 'multipart/form-data';
    post(await signFields(form, {...options, signal}, {submitter, uploads}), destination);
  } catch (error) {
    throw edited.aborted ? formError('form-changed', 'The form was edited while it was being signed.') : error;
  } finally {
    done.abort();
  }
}

/** Takes over a submission that the browser and the page's own handlers have let pass. */
export async function submitSigned(event: SubmitEvent, readOptions: () => SignFormOptions): Promise<void> {
  const form = event.target as HTMLFormElement;
  const submitter = event.submitter as Submitter;
  if (submitter?.hasAttribute('data-cardsign-skip') || destinationOf(form, submitter).method === 'dialog') return;
  event.preventDefault();
  if (busy.has(form)) return;

  busy.add(form);
  form.toggleAttribute('data-cardsign-busy', true);
  clearReport(form);
  let options: SignFormOptions | undefined;
  try {
    options = readOptions();
    await signAndPost(form, submitter, options);
  } catch (error) {
    report(form, error as SigningError, options ?? {});
  } finally {
    busy.delete(form);
    form.toggleAttribute('data-cardsign-busy', false);
  }
}
