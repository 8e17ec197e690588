// Certificates of any shape, sound or not, for the tests of path validation; and OpenSSL's verdict on them.
import {spawnSync} from 'node:child_process';
import {constants, createHash, createPublicKey, generateKeyPairSync, sign, type KeyObject} from 'node:crypto';
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {AsnConvert, OctetString} from '@peculiar/asn1-schema';
import * as x509 from '@peculiar/asn1-x509';
import {toPem} from './pki.ts';

export const DAY = 86_400_000;
const ECDSA_SHA256 = {oid: '1.2.840.10045.4.3.2', hash: 'sha256', pss: undefined};

export interface Party {
  name: x509.Name;
  key: KeyObject;
}

export interface Shape {
  extensions?: x509.Extension[];
  notBefore?: number;
  notAfter?: number;
  /** ECDSA with SHA-256 by default. */
  algorithm?: {oid: string; hash: string | null; pss?: ArrayBuffer};
  /** Signs in place of the issuer's key. */
  forger?: KeyObject;
  version1?: boolean;
}

/** Takes `O=Agency/CN=Ann`, or a common name alone. */
export function nameOf(text: string): x509.Name {
  const types: Record<string, string> = {O: '2.5.4.10', CN: '2.5.4.3', E: '1.2.840.113549.1.9.1'};
  const rdns = text.split('/').map((part) => {
    const [value, type = 'CN'] = part.split('=').reverse();
    const string = new x509.AttributeValue(type === 'E' ? {ia5String: value} : {utf8String: value});
    return new x509.RelativeDistinguishedName([new x509.AttributeTypeAndValue({type: types[type], value: string})]);
  });
  return new x509.Name(rdns);
}

export function party(name: string, key = generateKeyPairSync('ec', {namedCurve: 'P-256'}).privateKey): Party {
  return {name: nameOf(name), key};
}

export function extension(extnID: string, value: object, critical = true): x509.Extension {
  return new x509.Extension({extnID, critical, extnValue: new OctetString(AsnConvert.serialize(value))});
}

export function ca(pathLenConstraint?: number, usage = x509.KeyUsageFlags.keyCertSign): x509.Extension[] {
  return [
    extension(x509.id_ce_basicConstraints, new x509.BasicConstraints({cA: true, pathLenConstraint})),
    extension(x509.id_ce_keyUsage, new x509.KeyUsage(usage)),
  ];
}

const spkis = new WeakMap<KeyObject, Buffer>();

function spkiOf({key}: Party): Buffer {
  if (!spkis.has(key)) spkis.set(key, createPublicKey(key).export({type: 'spki', format: 'der'}));
  return spkis.get(key)!;
}

const keyIdOf = (holder: Party): Buffer => createHash('sha1').update(spkiOf(holder)).digest();
let serial = 0x1000;

export function certify(subject: Party, issuer: Party, shape: Shape = {}): Buffer {
  const {oid, hash, pss} = shape.algorithm ?? ECDSA_SHA256;
  const signatureAlgorithm = new x509.AlgorithmIdentifier({algorithm: oid, parameters: pss});
  const authorityKeyId = new x509.AuthorityKeyIdentifier({keyIdentifier: new x509.KeyIdentifier(keyIdOf(issuer))});
  const extensions = new x509.Extensions([
    extension(x509.id_ce_subjectKeyIdentifier, new x509.SubjectKeyIdentifier(keyIdOf(subject)), false),
    extension(x509.id_ce_authorityKeyIdentifier, authorityKeyId, false),
    ...(shape.extensions ?? []),
  ]);
  const tbsCertificate = new x509.TBSCertificate({
    ...(shape.version1 ? {} : {version: x509.Version.v3, extensions}),
    serialNumber: Uint8Array.of(++serial >> 8, serial).buffer,
    signature: signatureAlgorithm,
    issuer: issuer.name,
    subject: subject.name,
    validity: new x509.Validity({
      notBefore: new Date(shape.notBefore ?? Date.now() - 10 * DAY),
      notAfter: new Date(shape.notAfter ?? Date.now() + 10 * DAY),
    }),
    subjectPublicKeyInfo: AsnConvert.parse(spkiOf(subject), x509.SubjectPublicKeyInfo),
  });
  const padding = pss && {padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST};
  const data = Buffer.from(AsnConvert.serialize(tbsCertificate));
  const signatureValue = new Uint8Array(sign(hash, data, {key: shape.forger ?? issuer.key, ...padding})).buffer;
  return Buffer.from(AsnConvert.serialize(new x509.Certificate({tbsCertificate, signatureAlgorithm, signatureValue})));
}

export function certifyCa(subject: Party, issuer: Party, ...extensions: x509.Extension[]): Buffer {
  return certify(subject, issuer, {extensions: [...ca(), ...extensions]});
}

export function crl(issuer: Party, revoked: Buffer[] = []): Buffer {
  const signatureAlgorithm = new x509.AlgorithmIdentifier({algorithm: ECDSA_SHA256.oid});
  const thisUpdate = new x509.Time(Date.now() - DAY);
  const entries = revoked.map((der) => {
    const userCertificate = AsnConvert.parse(der, x509.Certificate).tbsCertificate.serialNumber;
    return new x509.RevokedCertificate({userCertificate, revocationDate: thisUpdate});
  });
  const tbsCertList = new x509.TBSCertList({
    version: x509.Version.v2,
    signature: signatureAlgorithm,
    issuer: issuer.name,
    thisUpdate,
    nextUpdate: new x509.Time(Date.now() + DAY),
    revokedCertificates: entries.length > 0 ? entries : undefined,
  });
  const signature = new Uint8Array(sign('sha256', Buffer.from(AsnConvert.serialize(tbsCertList)), issuer.key)).buffer;
  return Buffer.from(AsnConvert.serialize(new x509.CertificateList({tbsCertList, signatureAlgorithm, signature})));
}

/** Runs OpenSSL in a folder that holds each list of certificates as a PEM file. */
export function runOpenssl(args: string[], files: Record<string, Buffer[]>): {ok: boolean; output: Buffer} {
  const cwd = mkdtempSync(join(tmpdir(), 'cardsign-path-'));
  try {
    for (const [name, list] of Object.entries(files)) writeFileSync(join(cwd, name), list.map(toPem).join(''));
    const {status, stdout, error} = spawnSync('openssl', args, {cwd});
    if (error) throw error;
    return {ok: status === 0, output: stdout};
  } finally {
    rmSync(cwd, {recursive: true});
  }
}

/** `chain` is the leaf, any others, and the anchor. */
export function opensslAccepts(chain: Buffer[], policies = ['2.5.29.32.0'], explicit = false): boolean {
  const trust = ['-trusted', 'anchor', '-untrusted', 'all', '-auth_level', '2', '-policy_check'];
  const policy = [...policies.flatMap((oid) => ['-policy', oid]), ...(explicit ? ['-explicit_policy'] : [])];
  const files = {leaf: chain.slice(0, 1), all: chain, anchor: chain.slice(-1)};
  return runOpenssl(['verify', ...trust, ...policy, 'leaf'], files).ok;
}
