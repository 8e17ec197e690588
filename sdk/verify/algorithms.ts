import {constants, type KeyObject} from 'node:crypto';
import {JWA_ALGORITHMS} from '../../core/algorithms/normalize.ts';
import {toSignatureAlgorithm, type SignatureAlgorithm} from '../../core/algorithms/signature.ts';
import {VerificationError} from './errors.ts';
import {quote} from './expectations.ts';
import {holds} from './signature.ts';

const CARD_ALGORITHMS = new Map<unknown, SignatureAlgorithm>(
  JWA_ALGORITHMS.filter(({name}) => name !== 'HMAC').map(({jwa}) => [jwa, toSignatureAlgorithm(jwa)]),
);
const KEY_TYPES = {'RSASSA-PKCS1-v1_5': ['rsa'], 'RSA-PSS': ['rsa', 'rsa-pss'], ECDSA: ['ec'], Ed25519: ['ed25519']};
const CURVES: Record<string, string> = {prime256v1: 'P-256', secp384r1: 'P-384', secp521r1: 'P-521'};
const PSS = {padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST};

/** The algorithm that a JWS or a login token names. */
export function algorithmNamed(jwa: unknown): SignatureAlgorithm {
  const algorithm = CARD_ALGORITHMS.get(jwa);
  if (algorithm) return algorithm;
  if (typeof jwa !== 'string') throw new VerificationError('malformed', 'The signature names no algorithm.');
  if (/^none$/i.test(jwa)) throw new VerificationError('algorithm-none', 'The algorithm is "none": nothing is signed.');
  if (/^HS\d+$/i.test(jwa)) {
    throw new VerificationError('algorithm-hmac', `${quote(jwa)} uses a shared secret, which proves no signer.`);
  }
  throw new VerificationError('unsupported-algorithm', `The algorithm ${quote(jwa)} is not supported.`);
}

/** Node picks the scheme by the key, so without this an ECDSA signature would pass under an RSA name. */
export function checkKey(key: KeyObject, {scheme, namedCurve}: Omit<SignatureAlgorithm, 'jwa'>): void {
  const curve = CURVES[key.asymmetricKeyDetails?.namedCurve ?? ''];
  if (!KEY_TYPES[scheme].includes(key.asymmetricKeyType ?? '') || (namedCurve && namedCurve !== curve)) {
    throw new VerificationError('bad-signature', "The signature's algorithm does not fit the certificate's key.");
  }
}

/** As JWA has it: ECDSA is R‖S, and a PSS salt is as long as the hash. */
export function jwaHolds(
  algorithm: SignatureAlgorithm,
  key: KeyObject,
  data: Uint8Array,
  signature: Uint8Array,
): boolean {
  checkKey(key, algorithm);
  const {hash, scheme} = algorithm;
  return holds(hash, data, {key, dsaEncoding: 'ieee-p1363', ...(scheme === 'RSA-PSS' && PSS)}, signature);
}
