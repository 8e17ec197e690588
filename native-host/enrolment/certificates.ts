import {X509Certificate} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';
import type {HostResult, StoreCertificatesParams} from '../../core/messages/host.ts';
import {spkiOf} from '../tokens/spki.ts';
import {expectKey, expectWritable} from './rules.ts';
import type {Plan} from './store.ts';

export function readCertificate(base64: string): X509Certificate {
  try {
    const certificate = new X509Certificate(Buffer.from(base64, 'base64'));
    spkiOf(certificate.publicKey);
    return certificate;
  } catch (cause) {
    throw new CardsignError('invalid-data', 'A certificate is damaged, or has a key of an unknown kind.', {cause});
  }
}

export function planStoring(params: StoreCertificatesParams): Plan<HostResult<'storeCertificates'>> {
  return (token) => {
    expectWritable(token);
    const own = params.certificates.map(({certificate: encoded, nickname}) => {
      const certificate = readCertificate(encoded);
      return {certificate, nickname, publicKey: expectKey(token, spkiOf(certificate.publicKey)).publicKey};
    });
    // Any other certificate would be listed as a key that the token does not have.
    const authorities = params.caCertificates.map(readCertificate).filter(({ca}) => ca);

    const present = new Set(token.keys.flatMap((key) => key.certificates));
    const isNew = ({raw}: X509Certificate): boolean => present.size < present.add(raw.toString('base64')).size;
    const added = own.filter(({certificate}) => isNew(certificate));
    for (const certificate of token.caCertificates) present.add(certificate);

    return async (store) => {
      for (const {publicKey, certificate, nickname} of added) {
        await store.addCertificate(publicKey, certificate, nickname);
      }
      for (const certificate of authorities.filter(isNew)) await store.addCaCertificate(certificate);
      return {stored: added.length};
    };
  };
}
