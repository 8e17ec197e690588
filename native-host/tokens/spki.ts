import {createPublicKey, type KeyObject} from 'node:crypto';

/** The name of a key in the protocol: its SubjectPublicKeyInfo in base64. */
export function spkiOf(key: KeyObject): string {
  return (key.type === 'public' ? key : createPublicKey(key)).export({type: 'spki', format: 'der'}).toString('base64');
}

export function fromSpki(publicKey: string): KeyObject {
  return createPublicKey({key: Buffer.from(publicKey, 'base64'), type: 'spki', format: 'der'});
}
