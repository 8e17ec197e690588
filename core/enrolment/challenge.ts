/**
 * POPODecKeyChallContent and its response, in both forms: that of RFC 4210, 5.2.8.3, and the older one of NSS, which
 * names the sender and the key outside the ciphertext.
 */
import {Integer, OctetString, type AsnType} from 'asn1js';
import {fromBase64Url, toBase64} from '../encoding/base64.ts';
import {equalBytes, type Bytes} from '../encoding/bytes.ts';
import {encode, sequence} from '../encoding/der.ts';
import {parsePublicKey} from '../keys/public-key.ts';
import {LIMITS} from '../limits.ts';
import type {HashName} from '../messages/host.ts';
import {membersOf, octetsOf, oidOf, readEncoded} from './read.ts';

const HASHES: Partial<Record<string, HashName>> = {
  '1.3.14.3.2.26': 'SHA-1',
  '2.16.840.1.101.3.4.2.1': 'SHA-256',
  '2.16.840.1.101.3.4.2.2': 'SHA-384',
  '2.16.840.1.101.3.4.2.3': 'SHA-512',
};
const LONGEST_HASH = 64;

export interface Challenge {
  hash: HashName;
  /** The hash of the number, which shows that the sender knows it already. */
  witness: Bytes;
  /** RSAES-PKCS1-v1_5 of the number and its sender. */
  ciphertext: Bytes;
  /** Names the key, in NSS's form. */
  modulus?: Bytes;
}

export function readChallenges(text: string): Challenge[] {
  return readEncoded('The challenge', text, (values) => {
    const entries = values.flatMap(membersOf);
    if (entries.length === 0 || entries.length > LIMITS.legacyKeys) {
      throw new Error(`it must have 1 to ${LIMITS.legacyKeys} parts`);
    }
    const challenges: Challenge[] = [];
    for (const entry of entries) challenges.push(readChallenge(entry, challenges.at(-1)?.hash));
    return challenges;
  });
}

/** A challenge that names no hash has that of the one before. */
function readChallenge(entry: AsnType, previous: HashName | undefined): Challenge {
  const fields = membersOf(entry);
  const inherits = fields[0] instanceof OctetString;
  const hash = inherits ? previous : HASHES[oidOf(membersOf(fields[0])[0])];
  if (!hash) throw new Error('its one-way function must be SHA-1, SHA-256, SHA-384 or SHA-512');
  const [witness, ...rest] = fields.slice(inherits ? 0 : 1);
  const challenge = {hash, witness: octetsOf(witness), ciphertext: octetsOf(rest.pop())};
  if (challenge.witness.length > LONGEST_HASH) throw new Error('its witness is not a hash');
  const [, key] = rest;
  return key ? {...challenge, modulus: octetsOf(key)} : challenge;
}

/** Whether the challenge can be for this key, as far as that shows without decrypting it. */
export function mayBeFor({ciphertext, modulus: named}: Challenge, spki: Bytes): boolean {
  const n = parsePublicKey(spki).jwk?.n;
  if (!n) return false;
  const modulus = fromBase64Url(n);
  const given = named?.subarray(named[0] === 0 ? 1 : 0) ?? modulus;
  return ciphertext.length === modulus.length && equalBytes(given, modulus);
}

/** Base64 of the POPODecKeyRespContent, from the content octets of each INTEGER. */
export function toChallengeResponse(answers: readonly Bytes[]): string {
  return toBase64(sequence(...answers.map((valueHex) => encode(new Integer({valueHex})))));
}
