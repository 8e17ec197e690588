import {verify, type KeyObject, type SigningOptions} from 'node:crypto';

/** Node's `verify`, but a signature of the wrong shape is false. Every signature that the verifier checks passes here. */
export function holds(
  hash: string | null | undefined,
  data: Uint8Array,
  options: SigningOptions & {key: KeyObject},
  signature: Uint8Array,
): boolean {
  if (!hasRightLength(signature, options.key)) return false;
  try {
    return verify(hash, data, options, signature);
  } catch {
    // Node throws for some damaged signatures, and on parameters that the key rules out.
    return false;
  }
}

/** RFC 8017, 8.1.2. OpenSSL takes a PSS signature without its leading zeros, which gives it a second spelling. */
function hasRightLength(signature: Uint8Array, {asymmetricKeyType, asymmetricKeyDetails}: KeyObject): boolean {
  if (!asymmetricKeyType?.startsWith('rsa')) return true;
  return signature.length === Math.ceil((asymmetricKeyDetails?.modulusLength ?? 0) / 8);
}
