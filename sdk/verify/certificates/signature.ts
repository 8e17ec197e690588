/** Signatures as X.509 writes them: on certificates, CRLs and OCSP responses. */
import {constants} from 'node:crypto';
import {id_mgf1, id_RSASSA_PSS, RsaSaPssParams} from '@peculiar/asn1-rsa';
import {AsnConvert} from '@peculiar/asn1-schema';
import {AlgorithmIdentifier} from '@peculiar/asn1-x509';
import type {Certificate} from '../../../core/certificates/certificate.ts';
import type {Fault} from '../errors.ts';
import {holds} from '../signature.ts';
import {isLegacyDsa, keyFault, publicKeyOf} from './keys.ts';
import {quoteSubject} from './read.ts';

export interface Signed {
  data: Uint8Array;
  algorithm: Pick<AlgorithmIdentifier, 'algorithm' | 'parameters'>;
  signature: Uint8Array;
}

interface Scheme {
  keyTypes: string[];
  hash: string | null;
  options?: {padding: number; saltLength: number};
}

const SCHEMES: Partial<Record<string, Scheme>> = {
  '1.2.840.113549.1.1.2': {keyTypes: ['rsa'], hash: 'MD2'},
  '1.2.840.113549.1.1.3': {keyTypes: ['rsa'], hash: 'MD4'},
  '1.2.840.113549.1.1.4': {keyTypes: ['rsa'], hash: 'MD5'},
  '1.2.840.113549.1.1.5': {keyTypes: ['rsa'], hash: 'SHA1'},
  '1.2.840.113549.1.1.14': {keyTypes: ['rsa'], hash: 'SHA224'},
  '1.2.840.113549.1.1.11': {keyTypes: ['rsa'], hash: 'SHA256'},
  '1.2.840.113549.1.1.12': {keyTypes: ['rsa'], hash: 'SHA384'},
  '1.2.840.113549.1.1.13': {keyTypes: ['rsa'], hash: 'SHA512'},
  '1.2.840.10045.4.1': {keyTypes: ['ec'], hash: 'SHA1'},
  '1.2.840.10045.4.3.1': {keyTypes: ['ec'], hash: 'SHA224'},
  '1.2.840.10045.4.3.2': {keyTypes: ['ec'], hash: 'SHA256'},
  '1.2.840.10045.4.3.3': {keyTypes: ['ec'], hash: 'SHA384'},
  '1.2.840.10045.4.3.4': {keyTypes: ['ec'], hash: 'SHA512'},
  '1.2.840.10040.4.3': {keyTypes: ['dsa'], hash: 'SHA1'},
  '2.16.840.1.101.3.4.3.1': {keyTypes: ['dsa'], hash: 'SHA224'},
  '2.16.840.1.101.3.4.3.2': {keyTypes: ['dsa'], hash: 'SHA256'},
  '1.3.101.112': {keyTypes: ['ed25519'], hash: null},
  '1.3.101.113': {keyTypes: ['ed448'], hash: null},
};

const PSS_HASHES: Partial<Record<string, string>> = {
  '1.3.14.3.2.26': 'SHA1',
  '2.16.840.1.101.3.4.2.4': 'SHA224',
  '2.16.840.1.101.3.4.2.1': 'SHA256',
  '2.16.840.1.101.3.4.2.2': 'SHA384',
  '2.16.840.1.101.3.4.2.3': 'SHA512',
};

const BROKEN_HASHES = new Set<Scheme['hash']>(['MD2', 'MD4', 'MD5', 'SHA1']);

/** Nothing, if `signer` made the signature with a sound key and algorithm. `what` names the signed thing in messages. */
export function signatureFault(signed: Signed, signer: Certificate, what: string): Fault | undefined {
  const refusedKey = keyFault(signer);
  if (refusedKey) return refusedKey;
  const key = publicKeyOf(signer);
  const {algorithm, parameters} = signed.algorithm;
  const scheme = algorithm === id_RSASSA_PSS ? pssScheme(parameters) : SCHEMES[algorithm];
  if (!scheme) {
    return {
      code: 'unsupported-algorithm',
      message: `The signature algorithm ${algorithm} of ${what} is not supported.`,
    };
  }
  const {keyTypes, hash, options} = scheme;
  if (BROKEN_HASHES.has(hash) && !isLegacyDsa(key)) {
    return {code: 'weak-algorithm', message: `The signature on ${what} uses ${String(hash)}, which is refused.`};
  }
  const fits = keyTypes.includes(key.asymmetricKeyType ?? '');
  if (fits && holds(hash, signed.data, {key, ...options}, signed.signature)) return undefined;
  return {code: 'certificate-signature', message: `The signature on ${what} was not made by ${quoteSubject(signer)}.`};
}

function pssScheme(parameters: AlgorithmIdentifier['parameters']): Scheme | undefined {
  if (!parameters) return undefined;
  try {
    const {hashAlgorithm, maskGenAlgorithm: mask, saltLength} = AsnConvert.parse(parameters, RsaSaPssParams);
    const hash = PSS_HASHES[hashAlgorithm.algorithm];
    const maskHash = mask.parameters && AsnConvert.parse(mask.parameters, AlgorithmIdentifier).algorithm;
    // Node masks with the message's hash, and gives negative lengths a meaning of its own.
    if (!hash || mask.algorithm !== id_mgf1 || maskHash !== hashAlgorithm.algorithm || saltLength < 0) return undefined;
    return {keyTypes: ['rsa', 'rsa-pss'], hash, options: {padding: constants.RSA_PKCS1_PSS_PADDING, saltLength}};
  } catch {
    return undefined;
  }
}
