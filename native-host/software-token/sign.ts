import {createHash, sign, type KeyObject} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';
import type {SignInput} from '../../core/messages/host.ts';
import {KEY_TYPES} from './key-types.ts';
import {signPkcs1, signPss} from './rsa.ts';
import type {KeyType} from './token-file.ts';

const CURVES = {'P-256': 'p256', 'P-384': 'p384', 'P-521': 'p521'} as const;

type Signing = (key: KeyObject) => Uint8Array | Promise<Uint8Array>;

/** Checks an input against the key's type, so that a bad request fails before anything is signed. */
export function prepareSigning(type: KeyType, {scheme, hash, data}: SignInput): Signing {
  if (!KEY_TYPES[type].schemes.includes(scheme)) {
    throw new CardsignError('unsupported-algorithm', `This ${type} key cannot sign with ${scheme}.`);
  }
  const bytes = Buffer.from(data, 'base64');
  if (type === 'Ed25519') return (key) => sign(null, bytes, key);

  if (!hash || bytes.length !== createHash(hash).digest().length) {
    throw new CardsignError('invalid-argument', `${scheme} needs the name of a hash and a digest of its length.`);
  }
  if (type !== 'RSA') return (key) => signEcdsa(key, type, bytes);
  return (key) => (scheme === 'RSA-PSS' ? signPss : signPkcs1)(key, hash, bytes);
}

async function signEcdsa(key: KeyObject, curve: keyof typeof CURVES, digest: Buffer): Promise<Uint8Array> {
  const curves = await import('@noble/curves/nist.js');
  const scalar = Buffer.from(key.export({format: 'jwk'}).d ?? '', 'base64url');
  try {
    return curves[CURVES[curve]].sign(digest, scalar, {prehash: false, extraEntropy: true});
  } finally {
    scalar.fill(0);
  }
}
