/** A credential for the demo alone. */
import {randomBytes} from 'node:crypto';
import forge from 'node-forge';
import {generateKey, issue, type Authority} from './authority.ts';

export const TEST_HOLDER = 'Cardsign Demo TEST Credential';
/** Not 123456, which is the factory PIN of many real cards. */
export const TEST_PIN = '246810';

export interface TestCredential {
  pkcs12: Buffer;
  password: string;
}

export function createTestCredential(authority: Authority): TestCredential {
  const {key, publicKey} = generateKey();
  const chain = [issue(authority, TEST_HOLDER, publicKey), authority.certificate];
  const password = randomBytes(16).toString('hex');
  const pkcs12 = forge.pkcs12.toPkcs12Asn1(key, chain, password, {algorithm: 'aes256', friendlyName: TEST_HOLDER});
  return {pkcs12: Buffer.from(forge.asn1.toDer(pkcs12).getBytes(), 'binary'), password};
}
