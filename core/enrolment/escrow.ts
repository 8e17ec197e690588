/** Key escrow: the authority's certificate, and the PKIArchiveOptions (RFC 4211, 6.4) that carry a key to it. */
import type {Certificate} from '../certificates/certificate.ts';
import {fromBase64} from '../encoding/base64.ts';
import type {Bytes} from '../encoding/bytes.ts';
import {bits, implicit, octets, oid, sequence, tagged} from '../encoding/der.ts';
import {parsePublicKey} from '../keys/public-key.ts';
import {MIN_RSA_BITS} from '../limits.ts';
import type {EscrowedKey} from '../messages/host.ts';
import {certificateOf, readEncoded} from './read.ts';

const AES_256_CBC = '2.16.840.1.101.3.4.1.42';

/** Takes base64 or PEM. It implies no trust: the person is shown whom it names. */
export function readEscrowCertificate(text: string): Certificate {
  return readEncoded('The escrow certificate', text, ([value]) => {
    const certificate = certificateOf(value);
    const key = parsePublicKey(certificate.spki);
    if (key.type !== 'RSA' || key.modulusLength < MIN_RSA_BITS) {
      throw new Error(`its key must be RSA with ${MIN_RSA_BITS} bits or more`);
    }
    return certificate;
  });
}

/** `encryptedPrivKey`, as an EncryptedValue. */
export function archiveOptions({iv, wrappedKey, ciphertext}: EscrowedKey): Bytes {
  const symmAlg = tagged(1, oid(AES_256_CBC), octets(fromBase64(iv)));
  return tagged(0, sequence(symmAlg, implicit(2, bits(fromBase64(wrappedKey))), bits(fromBase64(ciphertext))));
}
