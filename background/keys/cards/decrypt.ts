import * as v from 'valibot';
import type {NormalizedAlgorithm} from '../../../core/algorithms/normalize.ts';
import {fromBase64, fromBase64Url, toBase64} from '../../../core/encoding/base64.ts';
import {concatBytes, type Bytes} from '../../../core/encoding/bytes.ts';
import {CardsignError} from '../../../core/errors.ts';
import {encryptionSchemeOf} from '../../../core/keys/encryption.ts';
import {parsePublicKey} from '../../../core/keys/public-key.ts';
import {compareForSigning} from '../../../core/keys/suitability.ts';
import {checkSize, LIMITS} from '../../../core/limits.ts';
import {HashName, type EncryptionScheme, type KeyAccess} from '../../../core/messages/host.ts';
import {parseMessage} from '../../../core/messages/parse.ts';
import {useKey} from '../../consent/key-use.ts';
import type {RequestContext} from '../../page/request.ts';
import {checkDuty} from './duties.ts';
import {onlyKey, type CardKey} from './granted-key.ts';

const Oaep = v.object({name: v.literal('RSA-OAEP'), hash: HashName, label: v.optional(v.instance(Uint8Array))});
const UNCOMPRESSED = Uint8Array.of(4);

/** The same for every fault in a ciphertext. */
function undecryptable(): CardsignError {
  return new CardsignError('decryption-failed', 'The data cannot be decrypted with this key, hash and label.');
}

async function withApproval<Result>(
  key: CardKey,
  scheme: EncryptionScheme,
  context: RequestContext,
  use: (access: KeyAccess, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  await checkDuty(key.id, 'decrypt');
  return useKey(context, {
    prompt: {kind: 'decrypt', site: context.caller.site, scheme},
    duty: 'decrypt',
    judge: onlyKey(key, (candidate) =>
      encryptionSchemeOf(candidate) === scheme ? {scheme} : {unsuitable: 'cannot-decrypt'},
    ),
    compare: compareForSigning,
    perform: ({access, signal}) => use(access, signal),
  });
}

export async function decrypt(
  key: CardKey,
  {algorithm, data}: {algorithm: NormalizedAlgorithm; data: Bytes},
  context: RequestContext,
): Promise<Bytes> {
  const {hash, label = new Uint8Array()} = parseMessage(Oaep, algorithm);
  checkSize('The label', label.length, LIMITS.cardSubtleBytes);
  if (key.publicKey.type !== 'RSA' || data.length !== Math.ceil(key.publicKey.modulusLength / 8)) throw undecryptable();

  const input = {hash, label: toBase64(label), ciphertext: toBase64(data)};
  const {plaintext} = await withApproval(key, 'RSA-OAEP', context, (access, signal) =>
    context.host.call('decrypt', {...access, ...input}, {signal}),
  );
  if (plaintext === null) throw undecryptable();
  return fromBase64(plaintext);
}

/** The whole ECDH secret. The host checks that the peer's point is on the curve. */
export async function agree(key: CardKey, peerSpki: Bytes, context: RequestContext): Promise<Bytes> {
  const peer = parsePublicKey(peerSpki);
  if (peer.type !== 'EC' || peer.namedCurve !== key.publicKey.jwk?.crv) {
    throw new CardsignError('key-mismatch', "The other party's key is not on this key's curve.");
  }
  const {x = '', y = ''} = peer.jwk;
  const point = toBase64(concatBytes(UNCOMPRESSED, fromBase64Url(x), fromBase64Url(y)));
  const {secret} = await withApproval(key, 'ECDH', context, (access, signal) =>
    context.host.call('derive', {...access, point}, {signal}),
  );
  return fromBase64(secret);
}
