import {setImmediate} from 'node:timers/promises';
import {toBase64} from '../../core/encoding/base64.ts';
import {CardsignError} from '../../core/errors.ts';
import type {ChangePinParams, GenerateKeysParams, HostResult, KeyAccess, SignParams} from '../../core/messages/host.ts';
import {enrolmentOperations} from '../enrolment/operations.ts';
import {findKey} from '../enrolment/rules.ts';
import type {OperationListener, OperationTable, TokenProvider} from '../tokens/provider.ts';
import {prepareAgreement, prepareDecryption, type Preparation} from './encryption.ts';
import {openStore} from './key-store.ts';
import {BLANK_TOKEN, expectStoredKey, expectToken, toToken} from './listing.ts';
import {deriveFromFile} from './secrets.ts';
import {prepareSigning} from './sign.ts';
import {readTokenFile} from './token-file.ts';
import {updateTokenFile} from './update-file.ts';
import {lockVault, unlockVault, unsealPrivateKey, wrapMasterKey} from './vault.ts';

const ENROLMENT = enrolmentOperations(openStore);
const OPERATIONS: OperationTable = {
  sign,
  decrypt: (params) => useKey(params, prepareDecryption),
  derive: (params) => useKey(params, prepareAgreement),
  deriveSecrets: async (params) => ({
    secrets: await deriveFromFile(expectToken(await readTokenFile(), params.token), params),
  }),
  changePin,
  ...ENROLMENT,
  generateKeys,
};

export function createSoftwareTokenProvider(): TokenProvider {
  return {
    name: BLANK_TOKEN.label,
    list: async () => [toToken(await readTokenFile())],
    perform: (operation, params, listener) => OPERATIONS[operation](params, listener),
    close: () => Promise.resolve(),
  };
}

async function generateKeys(
  params: GenerateKeysParams,
  listener: OperationListener<'generateKeys'>,
): Promise<HostResult<'generateKeys'>> {
  const result = await ENROLMENT.generateKeys(params, listener);
  return params.token === BLANK_TOKEN.id ? {...result, createdToken: toToken(await readTokenFile()).id} : result;
}

async function sign(params: SignParams, listener: OperationListener<'sign'>): Promise<object> {
  const file = expectToken(await readTokenFile(), params.token);
  const key = expectStoredKey(file, params.publicKey);
  if (findKey(toToken(file), key.publicKey)?.schemes.length === 0) {
    throw new CardsignError('unsupported-algorithm', 'The key waits for its certificate, or is not for signing.');
  }
  const signings = params.inputs.map((input) => prepareSigning(key.type, input));

  const vault = await unlockVault(file, params.pin ?? '');
  try {
    const privateKey = unsealPrivateKey(vault, key);
    for (const [index, signing] of signings.entries()) {
      // Lets a cancellation arrive in the middle of a batch.
      await setImmediate();
      if (listener.signal.aborted) throw new CardsignError('aborted', 'The request was canceled.');
      listener.sendUpdate({index, signature: toBase64(await signing(privateKey))});
    }
    return {};
  } finally {
    lockVault(vault);
  }
}

async function useKey<Params extends KeyAccess, Result>(
  params: Params,
  prepare: Preparation<Params, Result>,
): Promise<Result> {
  const file = expectToken(await readTokenFile(), params.token);
  const key = expectStoredKey(file, params.publicKey);
  const use = prepare(toToken(file), params);
  const vault = await unlockVault(file, params.pin ?? '');
  try {
    return use(unsealPrivateKey(vault, key));
  } finally {
    lockVault(vault);
  }
}

async function changePin(params: ChangePinParams, {signal}: OperationListener<'changePin'>): Promise<object> {
  await updateTokenFile(async (file) => {
    const vault = await unlockVault(expectToken(file, params.token), params.pin ?? '');
    try {
      const wrapping = await wrapMasterKey(vault.masterKey, params.newPin ?? '');
      signal.throwIfAborted();
      return {...vault.file, ...wrapping};
    } finally {
      lockVault(vault);
    }
  });
  return {};
}
