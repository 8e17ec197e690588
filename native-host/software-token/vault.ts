/** The PIN unlocks a random master key, and that key seals the secrets: a new PIN rewraps one key only. */
import {createPrivateKey, randomBytes, randomUUID, scrypt, type KeyObject} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';
import type {PinStatus} from '../../core/messages/host.ts';
import {PinError} from '../../core/pin-error.ts';
import {seal, unseal} from './sealing.ts';
import {TOKEN_VERSION, tokenPath, type Kdf, type Sealed, type StoredKey, type TokenFile} from './token-file.ts';

/** There is no try counter: whoever can read the file can guess without us, so scrypt's cost is the defence. */
export const PIN_STATUS: PinStatus = {tries: 'unknown', minLength: 4, maxLength: 128, keypad: false};

const MASTER_KEY_PURPOSE = 'master-key';
const KEY_BYTES = 32;

export interface Vault {
  file: TokenFile;
  masterKey: Buffer;
}

export async function wrapMasterKey(masterKey: Buffer, pin: string): Promise<Pick<TokenFile, 'kdf' | 'masterKey'>> {
  const kdf: Kdf = {name: 'scrypt', salt: randomBytes(16).toString('base64'), logN: 17, r: 8, p: 1};
  const pinKey = await derivePinKey(pin, kdf);
  const wrapped = seal(pinKey, MASTER_KEY_PURPOSE, masterKey);
  pinKey.fill(0);
  return {kdf, masterKey: wrapped};
}

export async function createVault(pin: string): Promise<Vault> {
  const masterKey = randomBytes(KEY_BYTES);
  const wrapping = await wrapMasterKey(masterKey, pin);
  return {masterKey, file: {version: TOKEN_VERSION, id: randomUUID(), ...wrapping, keys: [], caCertificates: []}};
}

export async function unlockVault(file: TokenFile, pin: string): Promise<Vault> {
  const pinKey = await derivePinKey(pin, file.kdf);
  const masterKey = unseal(pinKey, MASTER_KEY_PURPOSE, file.masterKey);
  pinKey.fill(0);
  if (!masterKey) throw new PinError('pin-incorrect', "The software token's PIN is incorrect.", PIN_STATUS);
  return {file, masterKey};
}

export function lockVault(vault: Vault): void {
  vault.masterKey.fill(0);
}

export function sealPrivateKey(vault: Vault, publicKey: string, privateKey: KeyObject): Sealed {
  const der = privateKey.export({type: 'pkcs8', format: 'der'});
  const sealed = seal(vault.masterKey, privateKeyPurpose(publicKey), der);
  der.fill(0);
  return sealed;
}

export function unsealPrivateKey(vault: Vault, key: StoredKey): KeyObject {
  const der = unseal(vault.masterKey, privateKeyPurpose(key.publicKey), key.privateKey);
  if (!der) throw new CardsignError('card-failed', `The key "${key.label}" in ${tokenPath()} is damaged.`);
  const privateKey = createPrivateKey({key: der, type: 'pkcs8', format: 'der'});
  der.fill(0);
  return privateKey;
}

function privateKeyPurpose(publicKey: string): string {
  return `private-key:${publicKey}`;
}

function derivePinKey(pin: string, {salt, logN, r, p}: Kdf): Promise<Buffer> {
  // A terminal and a browser may compose an accented letter differently.
  const normalized = pin.normalize('NFC');
  const {minLength, maxLength} = PIN_STATUS;
  if (normalized.length < minLength || normalized.length > maxLength) {
    const message = `The software token's PIN has ${minLength} to ${maxLength} characters.`;
    throw new PinError('pin-length', message, PIN_STATUS);
  }
  const N = 2 ** logN;
  return new Promise((resolve, reject) => {
    scrypt(normalized, Buffer.from(salt, 'base64'), KEY_BYTES, {N, r, p, maxmem: 256 * N * r}, (error, key) => {
      if (error) reject(error);
      else resolve(key);
    });
  });
}
