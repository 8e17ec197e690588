/**
 * Reads PKCS#12 (RFC 7292). node-forge's own reader is not used: it re-encodes certificates, and cannot open a
 * file that has both AES and a password outside ASCII.
 */
import {createPrivateKey, X509Certificate, type KeyObject} from 'node:crypto';
import {CardsignError, messageOf} from '../../../core/errors.ts';
import {lookUp} from './algorithms.ts';
import {at, bytesOf, childrenOf, encode, integerOf, oidOf, parse, type Asn1} from './asn1.ts';
import {decrypt} from './decrypt.ts';
import type {Password} from './derive.ts';
import {macMatches} from './mac.ts';
import {OIDS} from './oids.ts';

const CONTENT_READERS: Record<string, (content: Asn1, password: Password) => Buffer> = {
  [OIDS.data]: bytesOf,
  [OIDS.encryptedData]: (content, password) => decrypt(at(content, 1, 1), bytesOf(at(content, 1, 2)), password),
};

export interface Pkcs12File {
  content: Buffer;
  mac: Asn1 | undefined;
}

export interface Pkcs12Contents {
  keys: {privateKey: KeyObject; name: string | undefined}[];
  certificates: X509Certificate[];
}

/** Needs no password, so that a file of the wrong kind is refused before one is asked for. */
export function parsePkcs12(bytes: Buffer): Pkcs12File {
  try {
    const pfx = parse(bytes);
    if (integerOf(at(pfx, 0)) !== 3 || oidOf(at(pfx, 1, 0)) !== OIDS.data)
      throw new Error('unknown version or content');
    return {content: bytesOf(at(pfx, 1, 1, 0)), mac: childrenOf(pfx)[2]};
  } catch (cause) {
    throw new CardsignError('invalid-data', 'The file is not a PKCS#12 (.p12 or .pfx) file, or is cut short.', {cause});
  }
}

export function openPkcs12({content, mac}: Pkcs12File, typed: string): Pkcs12Contents {
  const wrongPassword = "The file's password is incorrect, or the file is damaged.";
  try {
    const password = mac ? spellingsOf(typed).find((spelling) => macMatches(mac, content, spelling)) : typed;
    if (password === undefined) throw new CardsignError('invalid-data', wrongPassword);
    return readContents(content, password);
  } catch (cause) {
    if (cause instanceof CardsignError) throw cause;
    // Without a MAC, a failure to decrypt is the only sign of a wrong password.
    throw new CardsignError('invalid-data', mac ? `The file is damaged: ${messageOf(cause)}` : wrongPassword, {cause});
  }
}

function spellingsOf(typed: string): Password[] {
  return typed === '' ? ['', null] : [...new Set([typed, typed.normalize('NFC'), typed.normalize('NFD')])];
}

function readContents(content: Buffer, password: Password): Pkcs12Contents {
  const bags = childrenOf(parse(content)).flatMap((info) =>
    bagsOf(parse(lookUp(CONTENT_READERS, info)(at(info, 1, 0), password))),
  );
  const contents: Pkcs12Contents = {keys: [], certificates: []};
  for (const bag of bags) {
    const type = oidOf(at(bag, 0));
    const value = at(bag, 1, 0);
    if (type === OIDS.keyBag || type === OIDS.shroudedKeyBag) {
      const key = type === OIDS.keyBag ? encode(value) : decrypt(at(value, 0), bytesOf(at(value, 1)), password);
      contents.keys.push({privateKey: createPrivateKey({key, type: 'pkcs8', format: 'der'}), name: nameOf(bag)});
    } else if (type === OIDS.certificateBag && oidOf(at(value, 0)) === OIDS.x509Certificate) {
      contents.certificates.push(new X509Certificate(bytesOf(at(value, 1, 0))));
    }
  }
  return contents;
}

function bagsOf(safeContents: Asn1): Asn1[] {
  return childrenOf(safeContents).flatMap((bag) =>
    oidOf(at(bag, 0)) === OIDS.nestedBags ? bagsOf(at(bag, 1, 0)) : bag,
  );
}

function nameOf(bag: Asn1): string | undefined {
  const attributes = childrenOf(bag).slice(2).flatMap(childrenOf);
  const attribute = attributes.find((candidate) => oidOf(at(candidate, 0)) === OIDS.friendlyName);
  const name = attribute && at(attribute, 1, 0).value;
  return typeof name === 'string' && name !== '' ? name : undefined;
}
