import {validateCertificate} from '../../../../sdk/verify/path/validate.ts';
import type {Trust} from '../../../../sdk/verify/trust.ts';
import {certifyCa, party} from '../../../support/certificate-maker.ts';

export const [root, issuing, ann] = [party('Root'), party('Issuing'), party('O=Agency/CN=Ann')];
export const anchor = certifyCa(root, root);

/** `valid` or the error's code, for the leaf, any others, and the anchor. */
export function outcome(chain: Buffer[], options: Partial<Trust> = {}): Promise<string> {
  const trust = {trustAnchors: chain.slice(-1), intermediates: chain.slice(1, -1), revocation: 'none' as const};
  return validateCertificate(chain[0]!, {...trust, ...options}).then(
    () => 'valid',
    (error) => error.code ?? error.stack,
  );
}
