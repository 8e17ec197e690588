/** Copies WebCrypto's arguments for the background, before the page can change them. */
import {CardsignError} from '../../../core/errors.ts';
import {copyIfBytes, viewOf, type Options} from '../arguments.ts';
import {isNamedKey} from './named-key.ts';

export function toBytes(value: unknown): Uint8Array {
  const view = viewOf(value);
  if (!view) throw new CardsignError('invalid-argument', 'The data must be an ArrayBuffer or a view of one.');
  return view.slice();
}

/** ECDH's `public` as a real CryptoKey. */
export function peerOf(algorithm: unknown): CryptoKey | undefined {
  const peer = (algorithm as {public?: CryptoKey} | undefined)?.public;
  return isNamedKey(peer) ? (peer.publicKey ?? peer) : peer;
}

export async function copyAlgorithm(algorithm: unknown): Promise<unknown> {
  if (typeof algorithm !== 'object' || !algorithm) return algorithm;
  const members = Object.entries({...((algorithm as Options).params as object), ...algorithm});
  const copy: Options = Object.fromEntries(members.map(([member, value]) => [member, copyIfBytes(value)]));
  if (copy.public) copy.public = toBytes(await crypto.subtle.exportKey('spki', peerOf(copy) as CryptoKey));
  return copy;
}
