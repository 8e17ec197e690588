import type {SignatureAlgorithm} from '../../core/algorithms/signature.ts';
import {fromBase64, toBase64} from '../../core/encoding/base64.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import {verifySignature} from '../../core/keys/public-key.ts';
import type {SignInput} from '../../core/messages/host.ts';
import type {Attempt} from '../consent/key-use.ts';
import {recordSignature, type SignedContent} from '../history/history.ts';
import type {RequestContext} from '../page/request.ts';
import type {SigningFit} from './criteria.ts';

export async function toInput({scheme, hash}: SignatureAlgorithm, message: Bytes): Promise<SignInput> {
  return {scheme, hash, data: toBase64(hash ? new Uint8Array(await crypto.subtle.digest(hash, message)) : message)};
}

/** Trust rule 9. */
export async function checkSignature(
  {candidate, fit}: Attempt<SigningFit>,
  message: Bytes,
  signature: Bytes,
): Promise<void> {
  const publicKey = candidate.certificate?.spki ?? fromBase64(candidate.key.publicKey);
  if (!(await verifySignature(publicKey, fit.algorithm, message, signature))) {
    throw new CardsignError('signature-invalid', "The card's signature does not match its certificate.");
  }
}

/**
 * Has the approved key sign a message that the extension built around `content`, checks the signature
 * and enters it in the history. Every signature by a card is made here.
 */
export async function signWithCard(
  {host, caller}: Pick<RequestContext, 'host' | 'caller'>,
  attempt: Attempt<SigningFit>,
  message: Bytes,
  content: SignedContent,
): Promise<Bytes> {
  const {candidate, fit, access, signal} = attempt;
  let signature = new Uint8Array();
  await host.call(
    'sign',
    {...access, inputs: [await toInput(fit.algorithm, message)]},
    {signal, onUpdate: (update) => (signature = fromBase64(update.signature))},
  );
  await checkSignature(attempt, message, signature);
  // The card has signed, and a full disk is no reason to withhold that.
  await recordSignature(caller, candidate.description, content).catch(console.error);
  return signature;
}
