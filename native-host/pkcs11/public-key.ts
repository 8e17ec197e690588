import {createPublicKey, type JsonWebKey, type KeyObject} from 'node:crypto';
import {CKA} from './binding/constants.ts';
import type {Ulong} from './binding/types.ts';
import type {Session} from './session.ts';

/** CKA_EC_POINT may or may not be wrapped in an OCTET STRING, so coordinates are taken from its end. */
function weierstrass(crv: string, size: number): (point: Buffer) => JsonWebKey {
  return (point) => ({
    kty: 'EC',
    crv,
    x: point.subarray(-2 * size, -size).toString('base64url'),
    y: point.subarray(-size).toString('base64url'),
  });
}

function ed25519(point: Buffer): JsonWebKey {
  return {kty: 'OKP', crv: 'Ed25519', x: point.subarray(-32).toString('base64url')};
}

/** By CKA_EC_PARAMS in hexadecimal: the curve's OID or, in the last row, the name "edwards25519". */
const CURVES: Partial<Record<string, (point: Buffer) => JsonWebKey>> = {
  '06082a8648ce3d030107': weierstrass('P-256', 32),
  '06052b81040022': weierstrass('P-384', 48),
  '06052b81040023': weierstrass('P-521', 66),
  '06032b6570': ed25519,
  '130c656477617264733235353139': ed25519,
};

function readJwk(session: Session, object: Ulong): JsonWebKey | undefined {
  const modulus = session.attribute(object, CKA.MODULUS);
  if (modulus?.length) {
    const exponent = session.attribute(object, CKA.PUBLIC_EXPONENT);
    return {kty: 'RSA', n: modulus.toString('base64url'), e: exponent?.toString('base64url')};
  }
  const curve = CURVES[session.attribute(object, CKA.EC_PARAMS)?.toString('hex') ?? ''];
  const point = session.attribute(object, CKA.EC_POINT);
  return point && curve?.(point);
}

/** Undefined for a key that is malformed or of an unknown kind. */
export function readPublicKey(session: Session, object: Ulong): KeyObject | undefined {
  const key = readJwk(session, object);
  try {
    return key && createPublicKey({key, format: 'jwk'});
  } catch {
    return undefined;
  }
}
