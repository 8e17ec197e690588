import type {SignatureAlgorithm} from '../algorithms/signature.ts';
import {toBase64, toBase64Url} from '../encoding/base64.ts';
import {utf8, type Bytes} from '../encoding/bytes.ts';
import {sha256} from '../encoding/digest.ts';

export interface JwsContent {
  algorithm: Pick<SignatureAlgorithm, 'jwa'>;
  keyId: string;
  /** DER, leaf first. Empty for a key without a certificate. */
  chain: readonly Bytes[];
  mediaType: string;
  origin: string;
  nonce?: string;
  /** Milliseconds since 1970. */
  issuedAt: number;
  payload: Bytes;
  detached: boolean;
  /** `json` is the flattened form. */
  serialization: 'compact' | 'json';
}

export interface PreparedJws {
  signingInput: Bytes;
  finish(signature: Bytes): string;
}

/** Writes all of a JWS (RFC 7515) but its signature. */
export async function prepareJws(content: JwsContent): Promise<PreparedJws> {
  const header = toBase64Url(utf8(JSON.stringify(await protectedHeader(content))));
  const payload = toBase64Url(content.payload);
  const carried = content.detached ? undefined : payload;
  return {
    signingInput: utf8(`${header}.${payload}`),
    finish(signatureBytes) {
      const signature = toBase64Url(signatureBytes);
      return content.serialization === 'json'
        ? JSON.stringify({protected: header, payload: carried, signature})
        : `${header}.${carried ?? ''}.${signature}`;
    },
  };
}

async function protectedHeader(content: JwsContent): Promise<Record<string, unknown>> {
  const [leaf] = content.chain;
  return {
    alg: content.algorithm.jwa,
    kid: content.keyId,
    ...(leaf && {x5c: content.chain.map(toBase64), 'x5t#S256': toBase64Url(await sha256(leaf))}),
    cty: content.mediaType,
    iat: Math.floor(content.issuedAt / 1000),
    origin: content.origin,
    nonce: content.nonce,
  };
}
