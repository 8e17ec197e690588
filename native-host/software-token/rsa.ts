/** RSA signatures over a finished digest (RFC 8017). Node's `sign` would hash it a second time. */
import {constants, privateEncrypt, type KeyObject} from 'node:crypto';
import type {HashName} from '../../core/messages/host.ts';
import {toDigestInfo} from '../tokens/digest-info.ts';
import {encodePss} from '../tokens/pss.ts';

export function signPkcs1(key: KeyObject, hash: HashName, digest: Buffer): Buffer {
  return privateEncrypt({key, padding: constants.RSA_PKCS1_PADDING}, toDigestInfo(hash, digest));
}

export function signPss(key: KeyObject, hash: HashName, digest: Buffer): Buffer {
  const encoded = encodePss(key.asymmetricKeyDetails?.modulusLength ?? 0, hash, digest);
  return privateEncrypt({key, padding: constants.RSA_NO_PADDING}, encoded);
}
