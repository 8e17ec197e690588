import {FORM_MEDIA_TYPE, SIGNATURE_FIELD, writePayload} from '../../form/payload.ts';
import {HINTS, pageObstacle} from '../detect.ts';
import type {RequestOptions} from '../types/signing.ts';
import {namesLeftOut, type Submitter} from './controls.ts';
import {copyToSend, entriesToSign} from './entries.ts';
import {formError} from './errors.ts';

export interface FormSignOptions extends RequestOptions {
  /** The server's, or a function that fetches a new one for each attempt. */
  nonce?: string | (() => string | Promise<string>);
  /** The site's unverified name for the form, in the window. */
  name?: string;
}

/** The fields are copied once, at the call. That copy is signed, and is returned with the JWS as its last entry. */
export async function signFields(
  form: HTMLFormElement,
  options: FormSignOptions,
  {submitter, uploads}: {submitter: Submitter; uploads: boolean},
): Promise<FormData> {
  const obstacle = pageObstacle();
  if (obstacle) throw formError(obstacle === 'insecure-context' ? 'insecure-origin' : obstacle, HINTS[obstacle]);

  const data = copyToSend(new FormData(form, submitter), uploads);
  const payload = writePayload(await entriesToSign(data, namesLeftOut(form), uploads));
  const {algorithm, issuers, key, summary, name, signal, timeout} = options;
  const nonce = typeof options.nonce === 'function' ? await options.nonce() : options.nonce;
  const request = {algorithm, issuers, key, summary, name, signal, timeout, nonce, mediaType: FORM_MEDIA_TYPE};
  data.append(SIGNATURE_FIELD, await crypto.signData(payload, request));
  return data;
}

/** Signs the form as it is now, for a page that posts the result itself with `fetch`. */
export function signFormData(
  form: HTMLFormElement,
  options: FormSignOptions,
  submitter: HTMLElement | null = null,
): Promise<FormData> {
  return signFields(form, options, {submitter: submitter as Submitter, uploads: true});
}
