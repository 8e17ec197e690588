import type {SignatureAlgorithm} from '../algorithms/signature.ts';
import {concatBytes, type Bytes} from '../encoding/bytes.ts';
import {gap, integer, nest, octets, oid, sequence, set, sorted, tagged, type Frame} from '../encoding/der.ts';
import {CardsignError} from '../errors.ts';
import {toCmsAlgorithm} from './algorithms.ts';
import {DATA, issuerAndSerialOf, signedAttributes, type Claims} from './attributes.ts';

const SIGNED_DATA = '1.2.840.113549.1.7.2';

/** Room for the identifiers, the digests, a media type and every tag and length. */
const OVERHEAD = 1024;

export interface CmsContent extends Claims {
  algorithm: SignatureAlgorithm;
  /** DER, leaf first. */
  chain: readonly Bytes[];
  /** What servers written for signText have always seen: NULL after the hash's name, and the leaf first. */
  netscapeLayout?: boolean;
}

export interface PreparedCms {
  signingInput: Bytes;
  /** The detached signature, in DER. ECDSA is given as R‖S. */
  finish(signature: Bytes): Bytes;
  /** The attached signature: what stands before and after the `size` bytes of the content. */
  finishAround(signature: Bytes, size: number): Frame;
}

function leafOf([leaf]: readonly Bytes[]): Bytes {
  if (!leaf) throw noCertificate();
  return leaf;
}

export function noCertificate(): CardsignError {
  return new CardsignError(
    'key-mismatch',
    'The key has no certificate, which CMS and PAdES need. signData needs none.',
  );
}

/** No detached signature with this chain is longer. The leaf outweighs its issuer, serial number and signature. */
export function cmsSizeBound(chain: readonly Bytes[]): number {
  return chain.reduce((size, certificate) => size + certificate.length, 2 * leafOf(chain).length + OVERHEAD);
}

/** Writes all of a SignedData (RFC 5652) but its signature. */
export async function prepareCms({algorithm, chain, netscapeLayout, ...claims}: CmsContent): Promise<PreparedCms> {
  const cms = toCmsAlgorithm(algorithm);
  const digestAlgorithm = netscapeLayout ? cms.digestAlgorithmWithNull : cms.digestAlgorithm;
  const certificates = netscapeLayout ? chain : sorted(chain);
  const {issuer, serial} = issuerAndSerialOf(leafOf(chain));
  const attributes = await signedAttributes(claims, leafOf(chain));

  function enclose(signature: Bytes, content: Frame): Frame {
    const signerInfo = sequence(
      integer(1),
      sequence(issuer, serial),
      digestAlgorithm,
      tagged(0, ...attributes),
      cms.signatureAlgorithm,
      octets(cms.toSignatureValue(signature)),
    );
    const signedData = nest(
      sequence(),
      nest(sequence(), content, [oid(DATA)]),
      [integer(1), set(digestAlgorithm)],
      [tagged(0, ...certificates), set(signerInfo)],
    );
    return nest(sequence(), nest(tagged(0), signedData), [oid(SIGNED_DATA)]);
  }

  return {
    signingInput: set(...attributes),
    finish(signature) {
      const {before, after} = enclose(signature, gap(0));
      return concatBytes(before, after);
    },
    finishAround: (signature, size) => enclose(signature, nest(tagged(0), nest(octets(), gap(size)))),
  };
}
