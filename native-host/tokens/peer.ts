import {createPublicKey, type KeyObject} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';

const UNCOMPRESSED = 4;

/**
 * The other party's key for ECDH. A card may not check that the point is on its curve, and answers for points that are
 * not would give its private key away.
 */
export function toPeerKey(own: KeyObject, point: Buffer): KeyObject {
  const {crv, x = ''} = own.export({format: 'jwk'});
  const size = Buffer.from(x, 'base64url').length;
  const refusal = new CardsignError('invalid-argument', `The peer's key is not an uncompressed point on ${crv}.`);
  if (point.length !== 1 + 2 * size || point[0] !== UNCOMPRESSED) throw refusal;
  const coordinates = {x: point.toString('base64url', 1, 1 + size), y: point.toString('base64url', 1 + size)};
  try {
    return createPublicKey({key: {kty: 'EC', crv, ...coordinates}, format: 'jwk'});
  } catch {
    throw refusal;
  }
}
