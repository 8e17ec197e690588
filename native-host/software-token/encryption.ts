import {constants, diffieHellman, privateDecrypt, type KeyObject} from 'node:crypto';
import type {DecryptParams, DeriveParams, HostResult, Token} from '../../core/messages/host.ts';
import {encryptionKeyOf} from '../tokens/encryption-key.ts';
import {modulusBytesOf} from '../tokens/modulus.ts';
import {toPeerKey} from '../tokens/peer.ts';

/** Checks a request, so that a bad one fails before the PIN is tried, and gives what is left to do with the key. */
export type Preparation<Params, Result> = (token: Token, params: Params) => (key: KeyObject) => Result;

export const prepareDecryption: Preparation<DecryptParams, HostResult<'decrypt'>> = (token, params) => {
  const size = modulusBytesOf(encryptionKeyOf(token, params.publicKey, 'RSA-OAEP'));
  const ciphertext = Buffer.from(params.ciphertext, 'base64');
  const oaep = {
    padding: constants.RSA_PKCS1_OAEP_PADDING,
    oaepHash: params.hash,
    oaepLabel: Buffer.from(params.label, 'base64'),
  };
  return (key) => {
    try {
      return {
        plaintext: ciphertext.length === size ? privateDecrypt({key, ...oaep}, ciphertext).toString('base64') : null,
      };
    } catch {
      return {plaintext: null};
    }
  };
};

export const prepareAgreement: Preparation<DeriveParams, HostResult<'derive'>> = (token, params) => {
  const publicKey = toPeerKey(encryptionKeyOf(token, params.publicKey, 'ECDH'), Buffer.from(params.point, 'base64'));
  return (privateKey) => ({secret: diffieHellman({privateKey, publicKey}).toString('base64')});
};
