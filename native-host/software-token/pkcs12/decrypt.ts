import {createDecipheriv} from 'node:crypto';
import forge from 'node-forge';
import {LEGACY_CIPHERS, lookUp, PBES2_CIPHERS, type Cipher} from './algorithms.ts';
import {at, bytesOf, oidOf, type Asn1} from './asn1.ts';
import {deriveLegacy, derivePbkdf2, iterationsOf, type Password} from './derive.ts';
import {OIDS} from './oids.ts';

export function decrypt(algorithm: Asn1, ciphertext: Buffer, password: Password): Buffer {
  const parameters = at(algorithm, 1);
  if (oidOf(at(algorithm, 0)) === OIDS.pbes2) {
    const cipher = lookUp(PBES2_CIPHERS, at(parameters, 1));
    const key = derivePbkdf2(password, at(parameters, 0), cipher.keyLength);
    return decipher(cipher, key, bytesOf(at(parameters, 1, 1)), ciphertext);
  }
  const cipher = lookUp(LEGACY_CIPHERS, algorithm);
  const kdf = {hash: 'sha1', salt: bytesOf(at(parameters, 0)), iterations: iterationsOf(at(parameters, 1))} as const;
  const key = deriveLegacy(password, kdf, 'key', cipher.keyLength);
  return decipher(cipher, key, deriveLegacy(password, kdf, 'iv', 8), ciphertext);
}

function decipher({name}: Cipher, key: Buffer, iv: Buffer, ciphertext: Buffer): Buffer {
  if (name === 'rc2-cbc') return decipherRc2(key, iv, ciphertext);
  const cipher = createDecipheriv(name, key, iv);
  return Buffer.concat([cipher.update(ciphertext), cipher.final()]);
}

/** Node offers RC2 only when started with OpenSSL's legacy provider. */
function decipherRc2(key: Buffer, iv: Buffer, ciphertext: Buffer): Buffer {
  const cipher = forge.rc2.createDecryptionCipher(key.toString('binary'), key.length * 8);
  cipher.start(iv.toString('binary'));
  cipher.update(forge.util.createBuffer(ciphertext.toString('binary')));
  if (!cipher.finish()) throw new Error('bad decrypt');
  return Buffer.from(cipher.output.getBytes(), 'binary');
}
