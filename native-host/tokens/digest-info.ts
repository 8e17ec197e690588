import type {HashName} from '../../core/messages/host.ts';

/** The DER that precedes the digest (RFC 8017, 9.2), in hexadecimal. */
const PREFIXES: Record<HashName, string> = {
  'SHA-1': '3021300906052b0e03021a05000414',
  'SHA-256': '3031300d060960864801650304020105000420',
  'SHA-384': '3041300d060960864801650304020205000430',
  'SHA-512': '3051300d060960864801650304020305000440',
};

/** What RSASSA-PKCS1-v1_5 pads and signs: the digest, labelled with its hash. */
export function toDigestInfo(hash: HashName, digest: Buffer): Buffer {
  return Buffer.concat([Buffer.from(PREFIXES[hash], 'hex'), digest]);
}
