/** What a site's server does with a JWS: check the signature, then that it was made for this site and request. */
import {randomBytes, X509Certificate} from 'node:crypto';
import {compactVerify, decodeProtectedHeader} from 'jose';
import * as v from 'valibot';

const Submission = v.object({jws: v.string(), data: v.string()});

export interface Verdict {
  valid: boolean;
  detail: string;
}

export class Verifier {
  private readonly unusedNonces = new Set<unknown>();

  constructor(
    private readonly origin: string,
    private readonly authority: X509Certificate,
  ) {}

  createNonce(): string {
    const nonce = randomBytes(16).toString('base64url');
    this.unusedNonces.add(nonce);
    return nonce;
  }

  async judge(body: string): Promise<Verdict> {
    try {
      const signer = await this.verify(v.parse(Submission, JSON.parse(body)));
      const name = signer.subject.replaceAll('\n', ', ');
      const issuer = signer.verify(this.authority.publicKey)
        ? 'The demo’s test CA issued the certificate.'
        : 'The demo does not check who issued this certificate; a real site must.';
      return {
        valid: true,
        detail: `jose verified the signature of ${name}. The data, origin and nonce match. ${issuer}`,
      };
    } catch (error) {
      return {valid: false, detail: error instanceof Error ? error.message : String(error)};
    }
  }

  private async verify({jws, data}: v.InferOutput<typeof Submission>): Promise<X509Certificate> {
    const leaf = decodeProtectedHeader(jws).x5c?.[0];
    if (!leaf) throw new Error('The JWS carries no certificate.');
    const certificate = new X509Certificate(Buffer.from(leaf, 'base64'));
    const {payload, protectedHeader} = await compactVerify(jws, certificate.publicKey);
    if (protectedHeader.origin !== this.origin) throw new Error('The signature was made for another site.');
    if (!Buffer.from(data).equals(payload)) throw new Error('The signature covers other data.');
    if (!this.unusedNonces.delete(protectedHeader.nonce)) throw new Error('The nonce is unknown or already used.');
    return certificate;
  }
}
