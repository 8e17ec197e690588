/** What a certificate says about its own revocation. */
import * as x509 from '@peculiar/asn1-x509';
import type {PathCertificate} from '../certificates/read.ts';
import {readPoints, type DistributionPoint} from './crl/points.ts';
import {contentOf, encodingOf, openSequence, TAG} from './elements.ts';
import {httpAddresses} from './http.ts';
import {readExtension} from './values.ts';

export interface Profile {
  /** These three as they are encoded, which is how OCSP names a certificate. */
  serial: Buffer;
  issuerName: Buffer;
  keyBits: Buffer;
  points: DistributionPoint[];
  deltaAddresses: string[];
  responders: string[];
}

const profiles = new WeakMap<PathCertificate, Profile>();

export function profileOf(certificate: PathCertificate): Profile {
  const profile = profiles.get(certificate) ?? readProfile(certificate);
  profiles.set(certificate, profile);
  return profile;
}

function readProfile(certificate: PathCertificate): Profile {
  const fields = openSequence(certificate.der).enter();
  fields.optional(TAG.tagged);
  const serial = contentOf(fields.take(TAG.integer));
  fields.take(); // The signature's algorithm.
  const issuerName = encodingOf(fields.take());
  fields.take(); // Validity.
  fields.take(); // Subject.
  const key = fields.enter();
  key.take();
  const {extensions} = certificate;
  const access = Array.from(
    readExtension(extensions, x509.id_pe_authorityInfoAccess, x509.AuthorityInfoAccessSyntax) ?? [],
  );
  return {
    serial,
    issuerName,
    keyBits: contentOf(key.take(TAG.bitString)).subarray(1),
    points: readPoints(extensions, x509.id_ce_cRLDistributionPoints, certificate.issuer),
    deltaAddresses: readPoints(extensions, x509.id_ce_freshestCRL, certificate.issuer).flatMap(
      ({addresses}) => addresses,
    ),
    responders: httpAddresses(
      access.filter(({accessMethod}) => accessMethod === x509.id_ad_ocsp).map(({accessLocation}) => accessLocation),
    ),
  };
}
