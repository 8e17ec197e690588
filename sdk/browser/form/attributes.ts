import {formError} from './errors.ts';
import type {SignFormOptions} from './submit.ts';

/** A CA name has commas and spaces of its own, so several are given as JSON. */
function issuersOf(text: string): string[] {
  if (!text.trimStart().startsWith('[')) return [text];
  try {
    return JSON.parse(text) as string[];
  } catch {
    throw formError('invalid-argument', 'data-cardsign-issuers must be one CA name, or a JSON array of them.');
  }
}

export function optionsOf(form: Pick<Element, 'getAttribute'>): SignFormOptions {
  const algorithm = form.getAttribute('data-cardsign')?.match(/[^\s,]+/g);
  if (!algorithm) {
    throw formError(
      'invalid-argument',
      'data-cardsign must name the algorithms, as in "ES256 RS256": there is no default.',
    );
  }
  const [nonce, summary, name, issuers, helpUrl] = ['nonce', 'summary', 'name', 'issuers', 'help-url'].map(
    (option) => form.getAttribute(`data-cardsign-${option}`) || undefined,
  );
  return {algorithm: [...algorithm], nonce, summary, name, helpUrl, issuers: issuers ? issuersOf(issuers) : undefined};
}
