/** The algorithms that a CMS signature may name: RFC 3370, RFC 4056, RFC 5754 and RFC 8419. */
import {constants, type KeyObject, type SigningOptions} from 'node:crypto';
import {Integer} from 'asn1js';
import type {SignatureScheme} from '../../../core/messages/host.ts';
import {checkKey} from '../algorithms.ts';
import {VerificationError} from '../errors.ts';
import {quote} from '../expectations.ts';
import {holds} from '../signature.ts';
import {membersOf, oidOf, tagged, type Value} from './ber.ts';
import type {SignerInfo} from './read.ts';

const HASHES = new Map([
  ['2.16.840.1.101.3.4.2.1', 'SHA-256'],
  ['2.16.840.1.101.3.4.2.2', 'SHA-384'],
  ['2.16.840.1.101.3.4.2.3', 'SHA-512'],
]);
/** MD5 and SHA-1. */
const BROKEN_HASHES = ['1.2.840.113549.2.5', '1.3.14.3.2.26'];
const DEFAULT_SALT_LENGTH = 20;

/** Where an identifier names a hash too, it must be the signer's digest algorithm. */
const SCHEMES = new Map<string, [SignatureScheme, hash?: string]>([
  ['1.2.840.113549.1.1.1', ['RSASSA-PKCS1-v1_5']],
  ['1.2.840.113549.1.1.11', ['RSASSA-PKCS1-v1_5', 'SHA-256']],
  ['1.2.840.113549.1.1.12', ['RSASSA-PKCS1-v1_5', 'SHA-384']],
  ['1.2.840.113549.1.1.13', ['RSASSA-PKCS1-v1_5', 'SHA-512']],
  ['1.2.840.113549.1.1.10', ['RSA-PSS']],
  ['1.2.840.10045.2.1', ['ECDSA']],
  ['1.2.840.10045.4.3.2', ['ECDSA', 'SHA-256']],
  ['1.2.840.10045.4.3.3', ['ECDSA', 'SHA-384']],
  ['1.2.840.10045.4.3.4', ['ECDSA', 'SHA-512']],
  ['1.3.101.112', ['Ed25519', 'SHA-512']],
]);

export function hashNamed(identifier: Value): string {
  const oid = oidOf(membersOf(identifier)[0]);
  const hash = HASHES.get(oid);
  if (hash) return hash;
  if (BROKEN_HASHES.includes(oid)) throw new VerificationError('weak-algorithm', 'SHA-1 and MD5 can be forged.');
  throw new VerificationError('unsupported-algorithm', `The hash ${quote(oid)} is not supported.`);
}

/** The digest algorithm serves as both hashes. A signature made with others does not verify. */
function pssOptions(parameters: Value): SigningOptions {
  const [salt] = tagged(membersOf(parameters), 2) ?? [];
  const saltLength = salt instanceof Integer ? Math.max(0, salt.valueBlock.valueDec) : DEFAULT_SALT_LENGTH;
  return {padding: constants.RSA_PKCS1_PSS_PADDING, saltLength};
}

export function signatureHolds(info: SignerInfo, signed: Uint8Array, key: KeyObject): boolean {
  const hash = hashNamed(info.digestAlgorithm);
  const [identifier, parameters] = membersOf(info.signatureAlgorithm);
  const oid = oidOf(identifier);
  const [scheme, ownHash = hash] = SCHEMES.get(oid) ?? [];
  if (!scheme) throw new VerificationError('unsupported-algorithm', `The algorithm ${quote(oid)} is not supported.`);
  checkKey(key, {scheme});
  const options = {key, ...(scheme === 'RSA-PSS' && pssOptions(parameters))};
  return ownHash === hash && holds(scheme === 'Ed25519' ? null : hash, signed, options, info.signature);
}
