import {setImmediate} from 'node:timers/promises';
import {toBase64} from '../../core/encoding/base64.ts';
import {CardsignError} from '../../core/errors.ts';
import type {ChangePinParams, KeyAccess, SignParams, Token} from '../../core/messages/host.ts';
import type {OperationListener, OperationTable, TokenProvider} from '../tokens/provider.ts';
import {prepareAgreement, prepareDecryption, type Preparation} from './encryption.ts';
import {KEY_TYPES} from './key-types.ts';
import {deriveFromFile} from './secrets.ts';
import {prepareSigning} from './sign.ts';
import {readTokenFile, type StoredKey, type TokenFile} from './token-file.ts';
import {updateTokenFile} from './update-file.ts';
import {lockVault, PIN_STATUS, unlockVault, unsealPrivateKey, wrapMasterKey} from './vault.ts';

const NAME = 'Software token';
const OPERATIONS: OperationTable = {
  sign,
  decrypt: (params) => useKey(params, prepareDecryption),
  derive: (params) => useKey(params, prepareAgreement),
  deriveSecrets: async (params) => ({
    secrets: await deriveFromFile(expectToken(await readTokenFile(), params.token), params),
  }),
  changePin,
};

export function createSoftwareTokenProvider(): TokenProvider {
  return {
    name: NAME,
    list,
    perform: (operation, params, listener) => OPERATIONS[operation](params, listener),
    close: () => Promise.resolve(),
  };
}

async function list(): Promise<Token[]> {
  const file = await readTokenFile();
  return file ? [toToken(file)] : [];
}

function toToken(file: TokenFile): Token {
  const keys = file.keys.map(({publicKey, label, certificates, type}) => ({
    publicKey,
    label,
    certificates,
    schemes: KEY_TYPES[type].schemes,
    encryption: KEY_TYPES[type].encryption,
  }));
  const secrets = file.secrets?.map(({name, algorithm}) => ({name, algorithms: [algorithm]}));
  return {
    id: idOf(file),
    kind: 'software',
    label: NAME,
    pin: PIN_STATUS,
    keys,
    ...(secrets && {secrets}),
    caCertificates: file.caCertificates,
  };
}

async function sign(params: SignParams, listener: OperationListener<'sign'>): Promise<object> {
  const file = expectToken(await readTokenFile(), params.token);
  const key = expectKey(file, params.publicKey);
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
  const key = expectKey(file, params.publicKey);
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

function expectToken(file: TokenFile | undefined, id: string): TokenFile {
  if (!file) throw new CardsignError('card-removed', 'The software token no longer exists.');
  if (idOf(file) !== id) throw new CardsignError('card-changed', 'The software token was replaced by another.');
  return file;
}

function expectKey(file: TokenFile, publicKey: string): StoredKey {
  const key = file.keys.find((stored) => stored.publicKey === publicKey);
  if (!key) throw new CardsignError('card-changed', 'The software token no longer holds the chosen key.');
  return key;
}

function idOf(file: TokenFile): string {
  return `software:${file.id}`;
}
