import {LRUCache} from 'lru-cache';
import {parseCertificate, type Certificate} from '../certificates/certificate.ts';
import {buildChain} from '../certificates/chain.ts';
import {describeCertificate} from '../certificates/describe.ts';
import {fromBase64} from '../encoding/base64.ts';
import type {Inventory, Token, TokenKey} from '../messages/host.ts';
import type {KeyDescription} from './description.ts';
import {isPending} from './enrolled.ts';
import {parsePublicKey, thumbprint, type PublicKey} from './public-key.ts';
import {purposeOf} from './purpose.ts';

/** Parsing is most of the work of a listing, and each inventory repeats the certificates of the last. */
const parsed = new LRUCache<string, Certificate>({
  maxSize: 1_000_000,
  sizeCalculation: ({der}): number => der.length,
  memoMethod: (text): Certificate => parseCertificate(fromBase64(text)),
});

/** A key on a token with one of its certificates, or with none. */
export interface Candidate {
  /** The same for the same token, key and certificate in every inventory. */
  id: string;
  token: Token;
  key: TokenKey;
  publicKey: PublicKey;
  description: KeyDescription;
  certificate?: Certificate;
  /** Leaf first. Empty without a certificate. */
  chain: Certificate[];
}

/** Pending keys are left out. So is whatever cannot be read, which hides nothing else. */
export async function listCandidates(inventory: Inventory): Promise<Candidate[]> {
  // Some middleware keeps the CA certificates on a token of their own, so tokens share one pool. Not those on which a
  // site has enrolled a key: it may have sent a forged namesake of a card's CA along.
  const sharing = inventory.tokens.filter(({keys}) => !keys.some(({enrolment}) => enrolment));
  const shared = await readCertificates([...sharing, inventory].flatMap(({caCertificates}) => caCertificates));
  const ofTokens = inventory.tokens.map(async (token) => {
    const pool = sharing.includes(token) ? shared : [...shared, ...(await readCertificates(token.caCertificates))];
    const keys = token.keys.filter((key) => !isPending(key));
    return mapReadable(keys, (key) => candidatesOfKey(token, key, pool));
  });
  const candidates = (await Promise.all(ofTokens)).flat(2);
  return [...new Map(candidates.map((candidate) => [candidate.id, candidate])).values()];
}

async function candidatesOfKey(token: Token, key: TokenKey, pool: Certificate[]): Promise<Candidate[]> {
  const spki = fromBase64(key.publicKey);
  const publicKey = parsePublicKey(spki);
  const keyId = await thumbprint(spki);

  // Tokens pair keys and certificates by an id, which can outlive the key that it once named.
  const owned = await mapReadable(await readCertificates(key.certificates), async (certificate) =>
    (await thumbprint(certificate.spki)) === keyId ? [certificate] : [],
  );
  const certificates = owned.flat();

  async function toCandidate(certificate?: Certificate): Promise<Candidate> {
    const described = certificate && (await describeCertificate(certificate));
    return {
      id: [token.id, keyId, described?.sha256Fingerprint ?? ''].join('/'),
      token,
      key,
      publicKey,
      description: {
        id: keyId,
        label: key.label,
        purpose: purposeOf(key.role, certificate),
        keyType: keyTypeOf(publicKey),
        ...(described && {certificate: described}),
      },
      certificate,
      chain: certificate ? buildChain(certificate, pool) : [],
    };
  }
  return Promise.all(certificates.length > 0 ? certificates.map(toCandidate) : [toCandidate()]);
}

function keyTypeOf(key: PublicKey): string {
  switch (key.type) {
    case 'RSA':
      return `RSA ${key.modulusLength}`;
    case 'EC':
      return key.namedCurve;
    case 'Ed25519':
      return key.type;
    case 'unsupported':
      return key.oid;
  }
}

export function readCertificates(encoded: readonly string[]): Promise<Certificate[]> {
  return mapReadable([...new Set(encoded)], (text) => parsed.memo(text));
}

async function mapReadable<T, R>(items: readonly T[], read: (item: T) => R | Promise<R>): Promise<R[]> {
  const results = await Promise.allSettled(items.map(async (item) => read(item)));
  return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
}
