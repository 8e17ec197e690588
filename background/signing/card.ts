import type {SignatureAlgorithm} from '../../core/algorithms/signature.ts';
import {fromBase64, toBase64} from '../../core/encoding/base64.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import {verifierFor, type Verifier} from '../../core/keys/public-key.ts';
import type {HostUpdate, SignInput} from '../../core/messages/host.ts';
import type {Attempt} from '../consent/key-use.ts';
import {recordSignatures, type SignedContent} from '../history/history.ts';
import type {RequestContext} from '../page/request.ts';
import type {SigningFit} from './criteria.ts';

type SigningAttempt = Pick<Attempt<SigningFit>, 'candidate' | 'fit' | 'access' | 'signal'>;

export async function toSignInput({scheme, hash}: SignatureAlgorithm, message: Bytes): Promise<SignInput> {
  return {scheme, hash, data: toBase64(hash ? new Uint8Array(await crypto.subtle.digest(hash, message)) : message)};
}

function verifierOf({candidate, fit}: SigningAttempt): Promise<Verifier> {
  return verifierFor(candidate.certificate?.spki ?? fromBase64(candidate.key.publicKey), fit.algorithm);
}

/** Trust rule 9. */
async function checkSignature(verify: Verifier, message: Bytes, signature: Bytes): Promise<void> {
  if (!(await verify(message, signature))) {
    throw new CardsignError('signature-invalid', "The card's signature does not match its certificate.");
  }
}

/** A message that the extension built around `content`. */
export interface SigningTask {
  message: Bytes;
  content: SignedContent;
}

/**
 * Has the approved key sign the messages in order, under one PIN. Each signature is checked and handed on while the card
 * makes the next, and those handed on enter the history however the rest ends. Every signature by a card is made here,
 * but for a new key's proof of possession.
 */
export async function signAllWithCard<Task extends SigningTask>(
  {host, caller}: Pick<RequestContext, 'host' | 'caller'>,
  attempt: SigningAttempt,
  tasks: readonly Task[],
  onSigned: (signature: Bytes, task: Task) => void,
): Promise<void> {
  const [verify, inputs] = await Promise.all([
    verifierOf(attempt),
    Promise.all(tasks.map(({message}) => toSignInput(attempt.fit.algorithm, message))),
  ]);
  const signed: SignedContent[] = [];
  const fault = new AbortController();

  async function accept(update: HostUpdate<'sign'>): Promise<void> {
    if (fault.signal.aborted) return;
    const task = tasks[signed.length];
    if (!task || update.index !== signed.length) throw hostFault();
    const signature = fromBase64(update.signature);
    await checkSignature(verify, task.message, signature);
    onSigned(signature, task);
    signed.push(task.content);
  }

  let checking = Promise.resolve();
  function onUpdate(update: HostUpdate<'sign'>): void {
    checking = checking.then(() => accept(update)).catch((error: unknown) => fault.abort(error));
  }

  try {
    const signal = AbortSignal.any([attempt.signal, fault.signal]);
    await host.call('sign', {...attempt.access, inputs}, {signal, onUpdate});
  } finally {
    await checking;
    // The card has signed, and a full disk is no reason to withhold that.
    await recordSignatures(caller, attempt.candidate.description, signed).catch(console.error);
  }
  fault.signal.throwIfAborted();
  if (signed.length < tasks.length) throw hostFault();
}

function hostFault(): CardsignError {
  return new CardsignError('host-failed', 'The Cardsign host did not send the signatures that were asked for.');
}

export async function signWithCard(
  context: Pick<RequestContext, 'host' | 'caller'>,
  attempt: SigningAttempt,
  message: Bytes,
  content: SignedContent,
): Promise<Bytes> {
  let signature: Bytes = new Uint8Array();
  await signAllWithCard(context, attempt, [{message, content}], (made) => (signature = made));
  return signature;
}
