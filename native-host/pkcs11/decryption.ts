/**
 * Raw RSA is preferred, with the padding checked here. Modules' own OAEP is uneven: SoftHSM's takes only SHA-1 and no
 * label, and a PIV card has none.
 */
import {CardsignError} from '../../core/errors.ts';
import type {DecryptParams, HostResult} from '../../core/messages/host.ts';
import {encryptionKeyOf} from '../tokens/encryption-key.ts';
import {decodeOaep, isCiphertextFor} from '../tokens/oaep.ts';
import type {OperationListener} from '../tokens/provider.ts';
import {CKA, CKM, CKZ} from './binding/constants.ts';
import {hasCode, Pkcs11Error} from './binding/error.ts';
import {CK_RSA_PKCS_OAEP_PARAMS, encode, type Ulong} from './binding/types.ts';
import {HASHES, type Operation} from './mechanisms.ts';
import type {Module} from './module.ts';
import {findPrivateKey} from './private-key.ts';
import type {Session} from './session.ts';

/** Starts a mechanism on the key, and decrypts the request's ciphertext with it. */
type Run = (mechanism: number, parameter?: Buffer) => Buffer;

export function decryptOne(
  {library, handle}: Session,
  key: Ulong,
  {mechanism: type, parameter, data}: Operation,
  authorize: () => void,
): Buffer {
  library.call('C_DecryptInit', handle, {type, parameter: parameter ?? null, length: parameter?.length ?? 0}, key);
  authorize();
  const output = Buffer.alloc(data.length);
  const length: [number] = [output.length];
  library.call('C_Decrypt', handle, data, data.length, output, length);
  // A module may leave out the leading zeros of raw RSA.
  const zeros = Buffer.alloc(type === CKM.RSA_X_509 ? data.length - length[0] : 0);
  return Buffer.concat([zeros, output.subarray(0, length[0])]);
}

function unpadHere(run: Run, {hash}: DecryptParams, label: Buffer): Buffer | undefined {
  return decodeOaep(run(CKM.RSA_X_509), hash, label);
}

function unpadInModule(run: Run, {hash}: DecryptParams, label: Buffer): Buffer | undefined {
  const parameter = encode(CK_RSA_PKCS_OAEP_PARAMS, {
    hash: HASHES[hash].mechanism,
    mgf: HASHES[hash].mgf,
    source: CKZ.DATA_SPECIFIED,
    label: label.length > 0 ? label : null,
    labelLength: label.length,
  });
  try {
    return run(CKM.RSA_PKCS_OAEP, parameter);
  } catch (error) {
    if (!(error instanceof Pkcs11Error) || error.reason !== 'card-failed') throw error;
    // Modules have several codes for bad padding, and which one they give must not show.
    if (error.functionName === 'C_Decrypt') return undefined;
    if (!hasCode(error, 'ARGUMENTS_BAD')) throw error;
    throw new CardsignError('unsupported-algorithm', "The card's software cannot decrypt with this hash or label.");
  }
}

export function decrypt(
  params: DecryptParams,
  {signal}: OperationListener<'decrypt'>,
  module: Module,
): Promise<HostResult<'decrypt'>> {
  const cached = module.locate(params);
  const publicKey = encryptionKeyOf(cached.token, params.publicKey, 'RSA-OAEP');
  const ciphertext = Buffer.from(params.ciphertext, 'base64');
  const label = Buffer.from(params.label, 'base64');

  return module.unlocked(cached, params, {signal}, (session, login) => {
    if (!isCiphertextFor(publicKey, ciphertext)) return {plaintext: null};
    const key = findPrivateKey(session, cached.encryptionKeyIds.get(params.publicKey) ?? []);
    const alwaysAuthenticate = session.flag(key, CKA.ALWAYS_AUTHENTICATE);

    const run: Run = (mechanism, parameter) =>
      decryptOne(session, key, {mechanism, parameter, data: ciphertext}, () => {
        if (alwaysAuthenticate) login.authorizeOperation();
      });
    const unpad = session.slot.mechanisms().includes(CKM.RSA_X_509) ? unpadHere : unpadInModule;
    return {plaintext: unpad(run, params, label)?.toString('base64') ?? null};
  });
}
