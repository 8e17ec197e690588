// The private-key operations of GENERAL AUTHENTICATE, by their identifiers in NIST SP 800-78.
import {constants, privateDecrypt, type KeyObject} from 'node:crypto';
import {p256, p384} from '@noble/curves/nist.js';

interface Algorithm {
  fits(key: KeyObject): boolean;
  respond(key: KeyObject, challenge: Buffer): Uint8Array;
  agree?(key: KeyObject, point: Buffer): Uint8Array;
}

function rsa(bits: number): Algorithm {
  return {
    fits: (key) => key.asymmetricKeyDetails?.modulusLength === bits,
    // The middleware pads, so signing and decrypting are the same operation.
    respond: (key, challenge) => privateDecrypt({key, padding: constants.RSA_NO_PADDING}, challenge),
  };
}

function elliptic(name: string, curve: typeof p256): Algorithm {
  const scalar = (key: KeyObject): Buffer => Buffer.from(key.export({format: 'jwk'}).d ?? '', 'base64url');
  return {
    fits: (key) => key.asymmetricKeyDetails?.namedCurve === name,
    respond: (key, digest) => curve.sign(digest, scalar(key), {prehash: false, lowS: false, format: 'der'}),
    agree: (key, point) => curve.getSharedSecret(scalar(key), point).subarray(1),
  };
}

export const ALGORITHMS: Record<number, Algorithm> = {
  0x05: rsa(3072),
  0x07: rsa(2048),
  0x11: elliptic('prime256v1', p256),
  0x14: elliptic('secp384r1', p384),
};
