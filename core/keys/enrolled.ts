import type {NewKey, Token, TokenKey} from '../messages/host.ts';

/** Made by enrolment, and still waiting for its certificate. */
export function isPending({enrolment, certificates}: Pick<TokenKey, 'enrolment' | 'certificates'>): boolean {
  return enrolment !== undefined && certificates.length === 0;
}

export function canGenerate({writable}: Pick<Token, 'writable'>, key: NewKey): boolean {
  if (!writable || (key.exportable && !writable.exports)) return false;
  if (key.type === 'EC') return writable.curves.includes(key.curve);
  const {rsaBits} = writable;
  return rsaBits !== undefined && key.bits % 8 === 0 && key.bits >= rsaBits.min && key.bits <= rsaBits.max;
}
