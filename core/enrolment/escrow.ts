/** Key escrow: the authority's certificate, and the PKIArchiveOptions (RFC 4211, 6.4) that carry a key to it. */
import {parseCertificate, type Certificate} from '../certificates/certificate.ts';
import {octets, oid, sequence, tagged} from '../cms/der.ts';
import type {Bytes} from '../encoding/bytes.ts';
import {parsePublicKey} from '../keys/public-key.ts';
import {bits, implicit} from './der.ts';
import {encodingOf, readEncoded} from './read.ts';

const CIPHERS = {
  'des-ede3-cbc': '1.2.840.113549.3.7',
  'aes-128-cbc': '2.16.840.1.101.3.4.1.2',
  'aes-256-cbc': '2.16.840.1.101.3.4.1.42',
};

export interface EscrowedKey {
  cipher: keyof typeof CIPHERS;
  iv: Bytes;
  /** The cipher's key, under the authority's with RSAES-PKCS1-v1_5. */
  wrappedKey: Bytes;
  /** The PKCS#8 of the private key, under the cipher. */
  encryptedKey: Bytes;
}

/** Takes base64 or PEM. It implies no trust: the person is shown whom it names. */
export function readEscrowCertificate(text: string): Certificate {
  return readEncoded('The escrow certificate', text, ([value]) => {
    const certificate = parseCertificate(value ? encodingOf(value) : new Uint8Array());
    const key = parsePublicKey(certificate.spki);
    if (key.type !== 'RSA' || key.modulusLength < 2048) throw new Error('its key must be RSA with 2048 bits or more');
    return certificate;
  });
}

/** `encryptedPrivKey`, as an EncryptedValue. */
export function archiveOptions({cipher, iv, wrappedKey, encryptedKey}: EscrowedKey): Bytes {
  const symmAlg = tagged(1, oid(CIPHERS[cipher]), octets(iv));
  return tagged(0, sequence(symmAlg, implicit(2, bits(wrappedKey)), bits(encryptedKey)));
}
