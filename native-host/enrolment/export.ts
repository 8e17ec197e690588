/** The two ways in which a private key leaves the host, both encrypted. */
import {constants, createCipheriv, publicEncrypt, randomBytes, type KeyObject, type X509Certificate} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';
import {MIN_RSA_BITS} from '../../core/limits.ts';
import type {BackUpKeysParams, EscrowedKey, EscrowKeysParams, HostResult, Token} from '../../core/messages/host.ts';
import {readCertificate} from './certificates.ts';
import {expectKey} from './rules.ts';
import type {Plan} from './store.ts';

/** PKCS#1 v1.5, because that is what the key archives of CAs unwrap. */
function wrapFor(authority: KeyObject, privateKey: KeyObject): EscrowedKey {
  const secret = randomBytes(32);
  const iv = randomBytes(16);
  const pkcs8 = privateKey.export({type: 'pkcs8', format: 'der'});
  try {
    const cipher = createCipheriv('aes-256-cbc', secret, iv);
    return {
      wrappedKey: publicEncrypt({key: authority, padding: constants.RSA_PKCS1_PADDING}, secret).toString('base64'),
      iv: iv.toString('base64'),
      ciphertext: Buffer.concat([cipher.update(pkcs8), cipher.final()]).toString('base64'),
    };
  } finally {
    secret.fill(0);
    pkcs8.fill(0);
  }
}

export function planEscrow({publicKeys, certificate}: EscrowKeysParams): Plan<HostResult<'escrowKeys'>> {
  return (token) => {
    for (const publicKey of publicKeys) expectKey(token, publicKey, 'pending', 'exportable', 'encryption-only');
    const authority = readCertificate(certificate).publicKey;
    if (authority.asymmetricKeyType !== 'rsa' || (authority.asymmetricKeyDetails?.modulusLength ?? 0) < MIN_RSA_BITS) {
      const message = `The escrow certificate must have an RSA key of at least ${MIN_RSA_BITS} bits.`;
      throw new CardsignError('unsupported-algorithm', message);
    }
    return (store) => ({keys: publicKeys.map((publicKey) => wrapFor(authority, store.export(publicKey)))});
  };
}

/** The token's CA certificates that lie above these. */
function issuersOf(certificates: X509Certificate[], token: Token): X509Certificate[] {
  const pool = token.caCertificates.map(readCertificate);
  const chain = new Set(certificates);
  // The loop also visits what it adds.
  for (const certificate of chain) {
    for (const issuer of pool.filter((other) => certificate.checkIssued(other))) chain.add(issuer);
  }
  return [...chain].slice(certificates.length);
}

export function planBackup({publicKeys, password}: BackUpKeysParams): Plan<HostResult<'backUpKeys'>> {
  return (token) => {
    const keys = [...new Set(publicKeys)].map((publicKey) => {
      const {label, certificates} = expectKey(token, publicKey, 'exportable');
      return {publicKey, label, certificates: certificates.map(readCertificate)};
    });
    const own = keys.flatMap((key) => key.certificates);
    const issuers = issuersOf(own, token);
    return async (store) => {
      const {writePkcs12} = await import('../software-token/pkcs12/write.ts');
      const entries = keys.map((key) => ({...key, privateKey: store.export(key.publicKey)}));
      return {pkcs12: writePkcs12(entries, issuers, password).toString('base64')};
    };
  };
}
