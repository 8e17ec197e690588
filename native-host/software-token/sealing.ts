import {createCipheriv, createDecipheriv, randomBytes} from 'node:crypto';
import type {Sealed} from './token-file.ts';

const CIPHER = 'aes-256-gcm';

/** `purpose` is authenticated, so a sealed secret cannot be moved to another place in the file. */
export function seal(key: Buffer, purpose: string, secret: Buffer): Sealed {
  const iv = randomBytes(12);
  const cipher = createCipheriv(CIPHER, key, iv).setAAD(Buffer.from(purpose));
  const ciphertext = Buffer.concat([cipher.update(secret), cipher.final()]);
  return {
    iv: iv.toString('base64'),
    ciphertext: ciphertext.toString('base64'),
    tag: cipher.getAuthTag().toString('base64'),
  };
}

/** Gives `undefined` when the key, the purpose or the sealed bytes are not those of the sealing. */
export function unseal(key: Buffer, purpose: string, sealed: Sealed): Buffer | undefined {
  try {
    const decipher = createDecipheriv(CIPHER, key, Buffer.from(sealed.iv, 'base64'), {authTagLength: 16});
    decipher.setAAD(Buffer.from(purpose)).setAuthTag(Buffer.from(sealed.tag, 'base64'));
    const secret = decipher.update(sealed.ciphertext, 'base64');
    decipher.final();
    return secret;
  } catch {
    return undefined;
  }
}
