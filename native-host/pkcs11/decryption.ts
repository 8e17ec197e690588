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
import {CK_RSA_PKCS_OAEP_PARAMS, encode} from './binding/types.ts';
import {HASHES} from './mechanisms.ts';
import type {Module} from './module.ts';
import {findPrivateKey} from './private-key.ts';

/** Starts a mechanism on the key, and decrypts the request's ciphertext with it. */
type Run = (mechanism: number, parameter?: Buffer) => Buffer;

function unpadHere(run: Run, {hash}: DecryptParams, label: Buffer, size: number): Buffer | undefined {
  const number = run(CKM.RSA_X_509);
  // A module may leave out leading zeros.
  const encoded = Buffer.alloc(size);
  number.copy(encoded, size - number.length);
  return decodeOaep(encoded, hash, label);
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
    const {library, handle} = session;
    const key = findPrivateKey(session, cached.encryptionKeyIds.get(params.publicKey) ?? []);
    const alwaysAuthenticate = session.flag(key, CKA.ALWAYS_AUTHENTICATE);

    const run: Run = (type, parameter) => {
      library.call('C_DecryptInit', handle, {type, parameter: parameter ?? null, length: parameter?.length ?? 0}, key);
      if (alwaysAuthenticate) login.authorizeOperation();
      const output = Buffer.alloc(ciphertext.length);
      const length: [number] = [output.length];
      library.call('C_Decrypt', handle, ciphertext, ciphertext.length, output, length);
      return output.subarray(0, length[0]);
    };
    const unpad = session.slot.mechanisms().includes(CKM.RSA_X_509) ? unpadHere : unpadInModule;
    return {plaintext: unpad(run, params, label, ciphertext.length)?.toString('base64') ?? null};
  });
}
