import {createHash} from 'node:crypto';
import {Primitive} from 'asn1js';
import type {Bytes} from '../../../../core/encoding/bytes.ts';
import {encode, NULL, octets, oid, sequence, tagged} from '../../../../core/encoding/der.ts';
import {TAG} from '../elements.ts';
import type {Link} from '../inquiry.ts';
import {profileOf} from '../profile.ts';

export const NONCE = '1.3.6.1.5.5.7.48.1.2';
/** The one that every responder knows (RFC 5019). It only names the issuer, whose signature is what counts. */
const SHA_1 = '1.3.14.3.2.26';
const HASHES = new Map([
  [SHA_1, 'sha1'],
  ['2.16.840.1.101.3.4.2.1', 'sha256'],
  ['2.16.840.1.101.3.4.2.2', 'sha384'],
  ['2.16.840.1.101.3.4.2.3', 'sha512'],
]);

export interface CertificateId {
  hash: string;
  issuerNameHash: Buffer;
  issuerKeyHash: Buffer;
  serial: Buffer;
}

function idOf({certificate, issuers: [issuer]}: Link, hash: string): CertificateId {
  const {issuerName, serial} = profileOf(certificate);
  const digest = (data: Buffer): Buffer =>
    createHash(HASHES.get(hash) ?? 'sha1')
      .update(data)
      .digest();
  return {hash, issuerNameHash: digest(issuerName), issuerKeyHash: digest(profileOf(issuer).keyBits), serial};
}

export function identifies(id: CertificateId, link: Link): boolean {
  const own = idOf(link, id.hash);
  return (
    HASHES.has(id.hash) &&
    (['issuerNameHash', 'issuerKeyHash', 'serial'] as const).every((field) => id[field].equals(own[field]))
  );
}

/** `nonce` is the extension's value. */
export function encodeRequest(link: Link, nonce: Bytes): Bytes {
  const {issuerNameHash, issuerKeyHash, serial} = idOf(link, SHA_1);
  const id = sequence(
    sequence(oid(SHA_1), NULL),
    octets(new Uint8Array(issuerNameHash)),
    octets(new Uint8Array(issuerKeyHash)),
    encode(new Primitive({idBlock: {tagClass: 1, tagNumber: TAG.integer}, valueHex: new Uint8Array(serial)})),
  );
  return sequence(sequence(sequence(sequence(id)), tagged(2, sequence(sequence(oid(NONCE), octets(nonce))))));
}
