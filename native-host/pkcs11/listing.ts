/** Private keys are hidden before login, so keys are inferred from certificates and public keys. */
import {createHash, X509Certificate, type KeyObject} from 'node:crypto';
import type {Token, TokenKey} from '../../core/messages/host.ts';
import {CKA, CKO} from './binding/constants.ts';
import {decodeText, type Ulong} from './binding/types.ts';
import {schemesOf} from './mechanisms.ts';
import {readPublicKey} from './public-key.ts';
import {roleOf} from './roles.ts';
import type {Session} from './session.ts';
import type {TokenInfo} from './slot.ts';

export interface TokenContents {
  token: Token;
  /** By public key: the CKA_IDs under which its private key may be found. */
  keyIds: Map<string, Buffer[]>;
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

function readCertificates(session: Session): Entry[] {
  return session.find(CKO.CERTIFICATE).flatMap((object) => {
    const names = readNames(session, object);
    const der = session.attribute(object, CKA.VALUE);
    try {
      const certificate = new X509Certificate(der ?? '');
      return {...names, certificate, key: certificate.publicKey};
    } catch {
      return []; // One malformed certificate must not hide the others.
    }
  });
}

function readPublicKeys(session: Session): Entry[] {
  return session.find(CKO.PUBLIC_KEY).flatMap((object) => {
    const key = readPublicKey(session, object);
    return key ? {...readNames(session, object), key, forbidsSigning: session.flag(object, CKA.VERIFY) === false} : [];
  });
}

function spkiOf({key}: Entry): string {
  return key.export({type: 'spki', format: 'der'}).toString('base64');
}

function certificatesOf(entries: Entry[]): string[] {
  return [...new Set(entries.flatMap((entry) => entry.certificate?.raw.toString('base64') ?? []))];
}

/** Leaves the reader and the module out, so that the id follows the card. */
function tokenIdOf(info: TokenInfo, keys: TokenKey[]): string {
  const identity = [info.manufacturer, info.model, info.serialNumber, info.label];
  if (/^0*$/.test(info.serialNumber)) identity.push(...keys.map((key) => key.publicKey).sort());
  return `pkcs11:${createHash('sha256').update(JSON.stringify(identity)).digest('base64url')}`;
}

export function readToken(session: Session, info: TokenInfo): TokenContents {
  const publicKeys = readPublicKeys(session);
  const certificates = readCertificates(session);
  const mechanisms = session.slot.mechanisms();

  const pairOf = ({id}: Entry): Entry | undefined => publicKeys.find((key) => id.length > 0 && key.id.equals(id));
  const canSign = (entry: Entry): boolean =>
    roleOf(info, entry.id) !== 'key-management' && !pairOf(entry)?.forbidsSigning;
  const authorities = certificates.filter((entry) => entry.certificate?.ca && !pairOf(entry));
  const entries = [...certificates.filter((entry) => !authorities.includes(entry)), ...publicKeys];

  const keys: TokenKey[] = [];
  const keyIds = new Map<string, Buffer[]>();
  for (const entry of entries) {
    const publicKey = spkiOf(entry);
    if (keyIds.has(publicKey)) continue;
    // One key may have several certificates, and may even sit in several slots.
    const same = entries.filter((other) => spkiOf(other) === publicKey);
    const signing = same.filter(canSign);
    const {id, label} = signing[0] ?? entry;
    const schemes = signing.length > 0 ? schemesOf(entry.key, mechanisms) : [];
    keys.push({publicKey, label, role: roleOf(info, id), certificates: certificatesOf(same), schemes});
    keyIds.set(
      publicKey,
      signing.map((other) => other.id),
    );
  }

  const token: Token = {
    id: tokenIdOf(info, keys),
    kind: 'card',
    label: info.label,
    reader: session.slot.description(),
    pin: info.pin,
    keys,
    caCertificates: certificatesOf(authorities),
  };
  return {token, keyIds};
}
