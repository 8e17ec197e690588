import {VerificationError} from '../errors.ts';
import {readClaimant, type Claimant} from '../signer.ts';

/** Only `x5c` names the key. `jwk`, `jku`, `x5u` and `kid` are never followed. */
export function claimantOf(header: Record<string, unknown>): Claimant {
  const {x5c: chain = [], 'x5t#S256': thumbprint} = header;
  if (!Array.isArray(chain) || !chain.every((text) => typeof text === 'string')) {
    throw new VerificationError('malformed', "The JWS's x5c is not a list of certificates.");
  }
  const [own, ...others] = chain;
  if (!own) throw new VerificationError('no-certificate', 'The JWS carries no certificate in x5c.');
  const claimant = readClaimant(own, others);
  if (thumbprint !== undefined && thumbprint !== Buffer.from(claimant.certificate.id, 'base64').toString('base64url')) {
    throw new VerificationError('wrong-certificate', "The JWS's x5t#S256 names another certificate than its x5c.");
  }
  return claimant;
}
