/** The PKCS#7 signature of `signText`, as Netscape and Firefox wrote it. */
import type {SignatureAlgorithm} from '../algorithms/signature.ts';
import type {Certificate} from '../certificates/certificate.ts';
import {isRoot} from '../certificates/chain.ts';
import {toCmsAlgorithm} from '../cms/algorithms.ts';
import {prepareCms} from '../cms/prepare.ts';
import type {Bytes} from '../encoding/bytes.ts';
import {toBase64Lines} from '../encoding/pem.ts';

export interface PreparedText {
  signingInput: Bytes;
  /** Base64 in 64 columns, with CRLF between the lines. */
  finish(signature: Bytes): string;
}

const KEY_KINDS = [
  {scheme: 'RSASSA-PKCS1-v1_5'},
  {scheme: 'ECDSA', namedCurve: 'P-256'},
  {scheme: 'ECDSA', namedCurve: 'P-384'},
  {scheme: 'ECDSA', namedCurve: 'P-521'},
] as const;

/** The hash does not follow the curve, as it does in a JWS, so most of these have no JWA name. */
export function textAlgorithms(hash: 'SHA-1' | 'SHA-256'): SignatureAlgorithm[] {
  return KEY_KINDS.map((kind) => ({...kind, hash, jwa: `${kind.scheme} with ${hash}`}));
}

export async function prepareTextSignature(
  text: Bytes,
  algorithm: SignatureAlgorithm,
  chain: readonly Certificate[],
  signingTime: number,
): Promise<PreparedText> {
  const cms = await prepareCms({
    algorithm,
    // A signer's own certificate stays, even if it is self-signed.
    chain: chain.filter((certificate, index) => index === 0 || !isRoot(certificate)).map(({der}) => der),
    digest: new Uint8Array(await crypto.subtle.digest(toCmsAlgorithm(algorithm).hash, text)),
    signingTime,
    bindsCertificate: false,
    netscapeLayout: true,
  });
  return {
    signingInput: cms.signingInput,
    finish: (signature) => toBase64Lines(cms.finish(signature)),
  };
}
