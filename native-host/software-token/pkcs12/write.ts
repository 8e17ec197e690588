/** Writes PKCS#12 (RFC 7292) with AES-256-CBC under PBKDF2, and SHA-256 throughout. */
import {createCipheriv, createHmac, pbkdf2Sync, randomBytes, type KeyObject, type X509Certificate} from 'node:crypto';
import forge from 'node-forge';
import {encode, type Asn1} from './asn1.ts';
import {deriveLegacy} from './derive.ts';
import {OIDS} from './oids.ts';

/** Importers bound the work that one file may ask for, and each key adds a derivation. */
const ITERATIONS = 100_000;

export interface Pkcs12Entry {
  label: string;
  privateKey: KeyObject;
  certificates: X509Certificate[];
}

const {Class, Type} = forge.asn1;

function universal(type: forge.asn1.Type, value: string | Asn1[]): Asn1 {
  return forge.asn1.create(Class.UNIVERSAL, type, Array.isArray(value), value);
}

function tagged(value: string | Asn1[]): Asn1 {
  return forge.asn1.create(Class.CONTEXT_SPECIFIC, Type.NONE, Array.isArray(value), value);
}

const sequence = (...items: Asn1[]): Asn1 => universal(Type.SEQUENCE, items);
const set = (...items: Asn1[]): Asn1 => universal(Type.SET, items);
const octets = (bytes: Buffer): Asn1 => universal(Type.OCTETSTRING, bytes.toString('binary'));
const integer = (value: number): Asn1 => universal(Type.INTEGER, forge.asn1.integerToDer(value).getBytes());
const identified = (oid: string, ...rest: Asn1[]): Asn1 =>
  sequence(universal(Type.OID, forge.asn1.oidToDer(oid).getBytes()), ...rest);
const plainContent = (content: Buffer): Asn1 => identified(OIDS.data, tagged([octets(content)]));
const NULL = universal(Type.NULL, '');

/** Wipes the plaintext. */
function encrypt(plaintext: Buffer, password: string): {algorithm: Asn1; ciphertext: Buffer} {
  const salt = randomBytes(16);
  const iv = randomBytes(16);
  const cipher = createCipheriv('aes-256-cbc', pbkdf2Sync(password, salt, ITERATIONS, 32, 'sha256'), iv);
  const ciphertext = Buffer.concat([cipher.update(plaintext), cipher.final()]);
  plaintext.fill(0);
  const kdf = identified(OIDS.pbkdf2, sequence(octets(salt), integer(ITERATIONS), identified(OIDS.hmacSha256, NULL)));
  return {algorithm: identified(OIDS.pbes2, sequence(kdf, identified(OIDS.aes256Cbc, octets(iv)))), ciphertext};
}

/** Importers pair a key with its certificates by the id. */
function attributesOf({label}: Pkcs12Entry, index: number): Asn1 {
  const id = identified(OIDS.localKeyId, set(octets(Buffer.of(index + 1))));
  return set(id, ...(label ? [identified(OIDS.friendlyName, set(universal(Type.BMPSTRING, label)))] : []));
}

function keyBag(entry: Pkcs12Entry, index: number, password: string): Asn1 {
  const {algorithm, ciphertext} = encrypt(entry.privateKey.export({type: 'pkcs8', format: 'der'}), password);
  return identified(OIDS.shroudedKeyBag, tagged([sequence(algorithm, octets(ciphertext))]), attributesOf(entry, index));
}

function certificateBag({raw}: X509Certificate, ...attributes: Asn1[]): Asn1 {
  const value = identified(OIDS.x509Certificate, tagged([octets(raw)]));
  return identified(OIDS.certificateBag, tagged([value]), ...attributes);
}

function encryptedContent(bags: Asn1[], password: string): Asn1 {
  const {algorithm, ciphertext} = encrypt(encode(sequence(...bags)), password);
  const content = identified(OIDS.data, algorithm, tagged(ciphertext.toString('binary')));
  return identified(OIDS.encryptedData, tagged([sequence(integer(0), content)]));
}

function macOf(content: Buffer, password: string): Asn1 {
  const salt = randomBytes(16);
  const key = deriveLegacy(password, {hash: 'sha256', salt, iterations: ITERATIONS}, 'mac');
  const mac = createHmac('sha256', key).update(content).digest();
  return sequence(sequence(identified(OIDS.sha256, NULL), octets(mac)), octets(salt), integer(ITERATIONS));
}

export function writePkcs12(entries: Pkcs12Entry[], caCertificates: X509Certificate[], password: string): Buffer {
  const certificates = [
    ...entries.flatMap((entry, index) =>
      entry.certificates.map((own) => certificateBag(own, attributesOf(entry, index))),
    ),
    ...caCertificates.map((certificate) => certificateBag(certificate)),
  ];
  const keys = entries.map((entry, index) => keyBag(entry, index, password));
  const content = encode(sequence(encryptedContent(certificates, password), plainContent(encode(sequence(...keys)))));
  return encode(sequence(integer(3), plainContent(content), macOf(content, password)));
}
