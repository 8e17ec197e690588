import type {KeyObject, X509Certificate} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';
import {commonNameOf} from '../tokens/common-name.ts';
import {keyTypeOf} from './key-types.ts';
import type {Pkcs12Contents} from './pkcs12/read.ts';
import type {KeyType} from './token-file.ts';

export interface Credential {
  type: KeyType;
  label: string;
  privateKey: KeyObject;
  certificates: Buffer[];
}

export interface Credentials {
  keys: Credential[];
  caCertificates: Buffer[];
}

/** Pairs by public key: the ids and names in a PKCS#12 file are optional, and may be wrong. */
export function pairCredentials({keys, certificates}: Pkcs12Contents): Credentials {
  if (keys.length === 0) {
    throw new CardsignError('invalid-data', 'The file holds no private key. Export it again with the key included.');
  }
  const paired = keys.map(({privateKey, name}) => {
    const type = keyTypeOf(privateKey);
    const own = certificates.filter((certificate) => certificate.checkPrivateKey(privateKey));
    return {type, privateKey, label: name ?? commonNameOf(own[0]) ?? `${type} key`, certificates: own.map(derOf)};
  });
  const others = certificates.filter((certificate) => !keys.some((key) => certificate.checkPrivateKey(key.privateKey)));
  return {keys: paired, caCertificates: others.map(derOf)};
}

function derOf(certificate: X509Certificate): Buffer {
  return certificate.raw;
}
