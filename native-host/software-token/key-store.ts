/** Enrolment on the software token. Changes are made to the file in memory, and are written together or not at all. */
import {constants, generateKeyPair, privateDecrypt, type KeyObject} from 'node:crypto';
import {promisify} from 'node:util';
import type {NewKey} from '../../core/messages/host.ts';
import type {KeyStore, OpenStore} from '../enrolment/store.ts';
import {decodePkcs1} from '../tokens/pkcs1.ts';
import {spkiOf} from '../tokens/spki.ts';
import {keyTypeOf} from './key-types.ts';
import {BLANK_TOKEN, expectStoredKey, expectToken, toToken} from './listing.ts';
import {prepareSigning} from './sign.ts';
import {readTokenFile, type TokenFile} from './token-file.ts';
import {updateTokenFile} from './update-file.ts';
import {createVault, lockVault, sealPrivateKey, unlockVault, unsealPrivateKey, type Vault} from './vault.ts';

async function generate(key: NewKey): Promise<KeyObject> {
  const make = promisify(generateKeyPair);
  const pair = key.type === 'RSA' ? make('rsa', {modulusLength: key.bits}) : make('ec', {namedCurve: key.curve});
  return (await pair).privateKey;
}

function storeOf(vault: Vault): KeyStore {
  const {file} = vault;
  const privateKeyOf = (publicKey: string): KeyObject => unsealPrivateKey(vault, expectStoredKey(file, publicKey));
  return {
    async generate(key) {
      const privateKey = await generate(key);
      const publicKey = spkiOf(privateKey);
      file.keys.push({
        type: keyTypeOf(privateKey),
        label: key.label,
        publicKey,
        certificates: [],
        privateKey: sealPrivateKey(vault, publicKey, privateKey),
        enrolment: {usage: key.usage, exportable: key.exportable},
      });
      return publicKey;
    },
    sign: async (publicKey, input) =>
      prepareSigning(expectStoredKey(file, publicKey).type, input)(privateKeyOf(publicKey)),
    decryptChallenge: (publicKey, ciphertext) =>
      decodePkcs1(privateDecrypt({key: privateKeyOf(publicKey), padding: constants.RSA_NO_PADDING}, ciphertext)),
    export: privateKeyOf,
    delete(publicKey) {
      file.keys = file.keys.filter((key) => key.publicKey !== publicKey);
    },
    addCertificate(publicKey, {raw}, nickname) {
      const key = expectStoredKey(file, publicKey);
      if (key.certificates.length === 0) key.label = nickname;
      key.certificates.push(raw.toString('base64'));
      return Promise.resolve();
    },
    addCaCertificate({raw}) {
      file.caCertificates.push(raw.toString('base64'));
      return Promise.resolve();
    },
  };
}

export const openStore: OpenStore<[]> = async ({access, signal, writes}, plan) => {
  let result!: Awaited<ReturnType<ReturnType<typeof plan>>>;

  async function carryOut(found: TokenFile | undefined): Promise<TokenFile> {
    // If another program has made the token meanwhile, the chosen PIN must be that token's.
    const file = writes && access.token === BLANK_TOKEN.id ? found : expectToken(found, access.token);
    const work = plan(toToken(file));
    const vault = await (file ? unlockVault(file, access.pin ?? '') : createVault(access.pin ?? ''));
    try {
      result = await work(storeOf(vault));
      signal.throwIfAborted();
      return vault.file;
    } finally {
      lockVault(vault);
    }
  }

  await (writes ? updateTokenFile(carryOut) : carryOut(await readTokenFile()));
  return result;
};
