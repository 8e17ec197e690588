// A certificate authority for tests: a root, an intermediate and whatever credentials a test asks for.
import 'reflect-metadata';
import {execFileSync} from 'node:child_process';
import {createPublicKey, generateKeyPair, randomBytes, X509Certificate, type KeyObject} from 'node:crypto';
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {promisify} from 'node:util';
import * as x509 from '@peculiar/x509';
import {nextRsaKey} from './rsa-keys.ts';

const generate = promisify(generateKeyPair);
const GENERATORS = {
  rsa2048: () => nextRsaKey(2048),
  rsa3072: () => nextRsaKey(3072),
  p256: () => generate('ec', {namedCurve: 'P-256'}),
  p384: () => generate('ec', {namedCurve: 'P-384'}),
  p521: () => generate('ec', {namedCurve: 'P-521'}),
  ed25519: () => generate('ed25519', {}),
};
const AUTHORITY_ALGORITHM = {name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256'};
const DAY = 86_400_000;

export type KeyType = keyof typeof GENERATORS;
export type PivSlot = '9a' | '9c' | '9d' | '9e';

export interface Credential {
  privateKey: KeyObject;
  publicKey: KeyObject;
  /** DER. */
  certificate: Uint8Array<ArrayBuffer>;
  /** The issuers' certificates, nearest first, without `certificate` itself. */
  chain: Uint8Array<ArrayBuffer>[];
}

export interface IssueOptions {
  commonName?: string;
  email?: string;
  /** A kind of key to generate (RSA-2048 by default), or an existing private key. */
  key?: KeyType | KeyObject;
  /** An empty list leaves the extension out. */
  keyUsage?: (keyof typeof x509.KeyUsageFlags)[];
  /** Names such as `clientAuth`, or OIDs. */
  extendedKeyUsage?: string[];
  notBefore?: Date;
  notAfter?: Date;
  /** The whole name, in place of `commonName`. */
  subject?: string | x509.JsonName;
}

function extensionsFor(options: IssueOptions, isAuthority: boolean): x509.Extension[] {
  const {keyUsage = ['digitalSignature', 'nonRepudiation'], extendedKeyUsage, email} = options;
  const flags = keyUsage.reduce((all, name) => all | x509.KeyUsageFlags[name], 0);
  const oids: Record<string, string> = x509.ExtendedKeyUsage;
  const extensions: x509.Extension[] = [new x509.BasicConstraintsExtension(isAuthority, undefined, true)];
  if (flags) extensions.push(new x509.KeyUsagesExtension(flags, true));
  if (extendedKeyUsage)
    extensions.push(new x509.ExtendedKeyUsageExtension(extendedKeyUsage.map((name) => oids[name] ?? name)));
  if (email) extensions.push(new x509.SubjectAlternativeNameExtension([{type: 'email', value: email}]));
  return extensions;
}

async function certify(
  options: IssueOptions,
  issuer: Credential | undefined,
  isAuthority: boolean,
): Promise<Credential> {
  const {key = 'rsa2048', commonName = 'Test Cardholder'} = options;
  const privateKey = typeof key === 'string' ? (await GENERATORS[key]()).privateKey : key;
  const publicKey = createPublicKey(privateKey);
  const spki = new x509.PublicKey(new Uint8Array(publicKey.export({type: 'spki', format: 'der'})));
  const subject = new x509.Name(options.subject ?? [{O: ['Cardsign Tests']}, {CN: [{utf8String: commonName}]}]);
  const issuerCertificate = issuer && new x509.X509Certificate(issuer.certificate);
  const signingKey = new Uint8Array((issuer?.privateKey ?? privateKey).export({type: 'pkcs8', format: 'der'}));
  const notAfter = options.notAfter ?? new Date(Date.now() + 365 * DAY);
  const certificate = await x509.X509CertificateGenerator.create({
    serialNumber: `01${randomBytes(8).toString('hex')}`,
    subject,
    issuer: issuerCertificate?.subjectName ?? subject,
    notBefore: options.notBefore ?? new Date(Math.min(Date.now(), notAfter.getTime()) - 30 * DAY),
    notAfter,
    publicKey: spki,
    signingKey: await crypto.subtle.importKey('pkcs8', signingKey, AUTHORITY_ALGORITHM, false, ['sign']),
    signingAlgorithm: AUTHORITY_ALGORITHM,
    extensions: [
      ...extensionsFor(options, isAuthority),
      await x509.SubjectKeyIdentifierExtension.create(spki),
      await x509.AuthorityKeyIdentifierExtension.create(issuerCertificate?.publicKey ?? spki),
    ],
  });
  const chain = issuer ? [issuer.certificate, ...issuer.chain] : [];
  return {privateKey, publicKey, certificate: new Uint8Array(certificate.rawData), chain};
}

function authority(commonName: string, issuer?: Credential): Promise<Credential> {
  const validity = {notBefore: new Date(Date.now() - 3650 * DAY), notAfter: new Date(Date.now() + 3650 * DAY)};
  return certify({commonName, key: 'p256', keyUsage: ['keyCertSign', 'cRLSign'], ...validity}, issuer, true);
}

export const root = await authority('Test Root CA');
export const intermediate = await authority('Test Issuing CA', root);

export function issue(options: IssueOptions = {}): Promise<Credential> {
  return certify(options, intermediate, false);
}

/** The four credentials of a PIV card, with the usages that the US federal certificate profiles give them. */
export async function pivCredentials(
  key: KeyType = 'rsa2048',
  holder: IssueOptions = {},
): Promise<Record<PivSlot, Credential>> {
  const person = {key, email: 'cardholder@example.test', ...holder};
  const smartCardLogon = '1.3.6.1.4.1.311.20.2.2';
  const pivCardAuth = '2.16.840.1.101.3.6.8';
  const [authentication, signature, keyManagement, cardAuthentication] = await Promise.all([
    issue({...person, keyUsage: ['digitalSignature'], extendedKeyUsage: ['clientAuth', smartCardLogon]}),
    issue({...person, keyUsage: ['digitalSignature', 'nonRepudiation'], extendedKeyUsage: ['emailProtection']}),
    issue({
      ...person,
      keyUsage: [key.startsWith('rsa') ? 'keyEncipherment' : 'keyAgreement'],
      extendedKeyUsage: ['emailProtection'],
    }),
    issue({key, commonName: 'Test Card', keyUsage: ['digitalSignature'], extendedKeyUsage: [pivCardAuth]}),
  ]);
  return {'9a': authentication, '9c': signature, '9d': keyManagement, '9e': cardAuthentication};
}

export function toPem(certificate: Uint8Array): string {
  return new X509Certificate(certificate).toString();
}

/** A PKCS#12 file written by openssl; `flags` such as `-legacy` are passed on to it. */
export function toPkcs12(credential: Credential, password: string, flags: string[] = []): Uint8Array<ArrayBuffer> {
  const folder = mkdtempSync(join(tmpdir(), 'cardsign-p12-'));
  try {
    const file = join(folder, 'credential.pem');
    const key = credential.privateKey.export({type: 'pkcs8', format: 'pem'});
    writeFileSync(file, [key, ...[credential.certificate, ...credential.chain].map(toPem)].join(''));
    return new Uint8Array(
      execFileSync('openssl', ['pkcs12', '-export', '-in', file, '-passout', `pass:${password}`, ...flags]),
    );
  } finally {
    rmSync(folder, {recursive: true});
  }
}
