/** Private keys are hidden before login, so keys are inferred from certificates and public keys. */
import {createHash, X509Certificate, type KeyObject} from 'node:crypto';
import type {KeyRole, Token, TokenKey} from '../../core/messages/host.ts';
import {withinTerms} from '../enrolment/rules.ts';
import {spkiOf} from '../tokens/spki.ts';
import {CKA, CKO} from './binding/constants.ts';
import {Pkcs11Error} from './binding/error.ts';
import {decodeText, type Ulong} from './binding/types.ts';
import {termsOf} from './enrolment/key-id.ts';
import {writabilityOf} from './enrolment/writability.ts';
import {encryptionSchemesOf, rawRsaBitsOf, schemesOf} from './mechanisms.ts';
import {readPublicKey} from './public-key.ts';
import {roleOf} from './roles.ts';
import {listSecrets} from './secret-keys.ts';
import type {Session} from './session.ts';
import type {TokenInfo} from './slot.ts';

export interface TokenContents {
  token: Token;
  /** By public key: the CKA_IDs under which its private key may be found. */
  keyIds: Map<string, Buffer[]>;
  /** The same, for decryption and key agreement. */
  encryptionKeyIds: Map<string, Buffer[]>;
  /** By public key: see `rawRsaBitsOf`. */
  rawRsaBits: Map<string, number | undefined>;
}

/** A certificate or a public key object. */
interface Entry {
  id: Buffer;
  label: string;
  key: KeyObject;
  certificate?: X509Certificate;
  forbidsSigning?: boolean;
}

function readNames(session: Session, object: Ulong): Pick<Entry, 'id' | 'label'> {
  return {
    id: session.attribute(object, CKA.ID) ?? Buffer.alloc(0),
    label: decodeText(session.attribute(object, CKA.LABEL)),
  };
}

/** An object that is malformed, or that the module cannot read, must not hide the others. */
function readEach(session: Session, objectClass: number, read: (object: Ulong) => Entry | undefined): Entry[] {
  return session.find(objectClass).flatMap((object) => {
    try {
      return read(object) ?? [];
    } catch (error) {
      if (error instanceof Pkcs11Error && error.reason !== 'card-failed') throw error;
      return [];
    }
  });
}

function readCertificates(session: Session): Entry[] {
  return readEach(session, CKO.CERTIFICATE, (object) => {
    const certificate = new X509Certificate(session.attribute(object, CKA.VALUE) ?? '');
    return {...readNames(session, object), certificate, key: certificate.publicKey};
  });
}

function readPublicKeys(session: Session): Entry[] {
  return readEach(session, CKO.PUBLIC_KEY, (object) => {
    const key = readPublicKey(session, object);
    return key && {...readNames(session, object), key, forbidsSigning: session.flag(object, CKA.VERIFY) === false};
  });
}

function certificatesOf(entries: Entry[]): string[] {
  return [...new Set(entries.flatMap((entry) => entry.certificate?.raw.toString('base64') ?? []))];
}

/** Leaves the reader and the module out, so that the id follows the card. */
function tokenIdOf(info: TokenInfo, keys: TokenKey[]): string {
  const identity = [info.manufacturer, info.model, info.serialNumber, info.label];
  // Enrolment must not rename the token that it is working on.
  const lasting = keys.filter((key) => !key.enrolment);
  if (/^0*$/.test(info.serialNumber)) identity.push(...lasting.map((key) => key.publicKey).sort());
  return `pkcs11:${createHash('sha256').update(JSON.stringify(identity)).digest('base64url')}`;
}

export function readToken(session: Session, info: TokenInfo): TokenContents {
  const isListed = (entry: Entry): boolean => roleOf(info, entry) !== 'attestation';
  const certificates = readCertificates(session).filter(isListed);
  // CACKey's token of authorities shows a public key beside each certificate, and can sign with none.
  const holdsKeys =
    info.loginRequired ||
    certificates.some(({certificate}) => !certificate?.ca && certificate?.subject !== certificate?.issuer);
  const publicKeys = holdsKeys ? readPublicKeys(session).filter(isListed) : [];
  const mechanisms = session.slot.mechanisms();

  const pairOf = ({id}: Entry): Entry | undefined => publicKeys.find((key) => id.length > 0 && key.id.equals(id));
  const canSign = (entry: Entry): boolean => roleOf(info, entry) !== 'key-management' && !pairOf(entry)?.forbidsSigning;
  const canDecrypt = (entry: Entry): boolean => (roleOf(info, entry) ?? 'key-management') === 'key-management';
  const authorities = certificates.filter((entry) => !holdsKeys || (entry.certificate?.ca && !pairOf(entry)));
  const held = [...certificates.filter((entry) => !authorities.includes(entry)), ...publicKeys];
  const entries = held.map((entry) => ({...entry, publicKey: spkiOf(entry.key)}));

  const keys: TokenKey[] = [];
  const keyIds = new Map<string, Buffer[]>();
  const encryptionKeyIds = new Map<string, Buffer[]>();
  const rawRsaBits = new Map<string, number | undefined>();
  for (const entry of entries) {
    const {publicKey} = entry;
    if (keyIds.has(publicKey)) continue;
    // One key may have several certificates, and may even sit in several slots.
    const same = entries.filter((other) => other.publicKey === publicKey);
    const signing = same.filter(canSign);
    const named = signing[0] ?? entry;
    const role = roleOf(info, named) as KeyRole | undefined;
    const schemes = signing.length > 0 ? schemesOf(entry.key, mechanisms) : [];
    const decryptingIds = same.filter(canDecrypt).map((other) => other.id);
    const encryption = decryptingIds.length > 0 ? encryptionSchemesOf(entry.key, mechanisms) : [];
    const key = {publicKey, label: named.label, role, certificates: certificatesOf(same), schemes, encryption};
    keys.push(withinTerms({...key, enrolment: termsOf(named.id)}));
    encryptionKeyIds.set(publicKey, decryptingIds);
    rawRsaBits.set(publicKey, rawRsaBitsOf(entry.key, mechanisms));
    keyIds.set(
      publicKey,
      signing.map((other) => other.id),
    );
  }

  const token: Token = {
    id: tokenIdOf(info, keys),
    kind: 'card',
    label: info.label,
    reader: holdsKeys ? session.slot.description() : undefined,
    pin: info.pin,
    keys,
    ...listSecrets(session, mechanisms, info.loginRequired),
    writable: writabilityOf(session.slot, info, mechanisms),
    caCertificates: certificatesOf(authorities),
  };
  return {token, keyIds, encryptionKeyIds, rawRsaBits};
}
