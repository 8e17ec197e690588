import type {SignatureAlgorithm} from '../../core/algorithms/signature.ts';
import {fromBase64, toBase64} from '../../core/encoding/base64.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import {verifySignature} from '../../core/keys/public-key.ts';
import type {SignInput} from '../../core/messages/host.ts';
import type {Attempt} from '../consent/key-use.ts';
import type {Host} from '../host/host.ts';
import type {SigningFit} from './criteria.ts';

async function toInput({scheme, hash}: SignatureAlgorithm, message: Bytes): Promise<SignInput> {
  return {scheme, hash, data: toBase64(hash ? new Uint8Array(await crypto.subtle.digest(hash, message)) : message)};
}

/** Has the approved key sign a message that the extension built, and checks the signature (trust rule 9). */
export async function signWithCard(host: Host, attempt: Attempt<SigningFit>, message: Bytes): Promise<Bytes> {
  const {candidate, fit, access, signal} = attempt;
  let signature = new Uint8Array();
  await host.call(
    'sign',
    {...access, inputs: [await toInput(fit.algorithm, message)]},
    {signal, onUpdate: (update) => (signature = fromBase64(update.signature))},
  );
  const publicKey = candidate.certificate?.spki ?? fromBase64(candidate.key.publicKey);
  if (!(await verifySignature(publicKey, fit.algorithm, message, signature))) {
    throw new CardsignError('signature-invalid', "The card's signature does not match its certificate.");
  }
  return signature;
}
