/**
 * POPODecKeyChallContent and its response, in both forms: that of RFC 4210, 5.2.8.3, and the older one of NSS, which
 * names the sender and the key outside the ciphertext.
 */
import {Integer, ObjectIdentifier, OctetString, type AsnType} from 'asn1js';
import {sequence} from '../cms/der.ts';
import {fromBase64Url, toBase64} from '../encoding/base64.ts';
import {equalBytes, type Bytes} from '../encoding/bytes.ts';
import {parsePublicKey} from '../keys/public-key.ts';
import type {HashName} from '../messages/host.ts';
import {ENROLMENT_LIMITS} from './limits.ts';
import {decode, encodingOf, expectType, membersOf, octetsOf, readEncoded, type Value} from './read.ts';

const HASHES: Partial<Record<string, HashName>> = {
  '1.3.14.3.2.26': 'SHA-1',
  '2.16.840.1.101.3.4.2.1': 'SHA-256',
  '2.16.840.1.101.3.4.2.2': 'SHA-384',
  '2.16.840.1.101.3.4.2.3': 'SHA-512',
};

export interface Challenge {
  hash: HashName;
  /** The hash of the number, which shows that the sender knows it already. */
  witness: Bytes;
  /** RSAES-PKCS1-v1_5 of the number and its sender. */
  ciphertext: Bytes;
  /** NSS's form: the sender's GeneralName, and the key's modulus. */
  named?: {sender: Bytes; modulus: Bytes};
}

export function readChallenges(text: string): Challenge[] {
  return readEncoded('The challenge', text, (values) => {
    const entries = values.flatMap(membersOf);
    if (entries.length === 0 || entries.length > ENROLMENT_LIMITS.keys) {
      throw new Error(`it must have 1 to ${ENROLMENT_LIMITS.keys} parts`);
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
  const hash = inherits ? previous : hashOf(fields[0]);
  if (!hash) throw new Error('its one-way function must be SHA-1, SHA-256, SHA-384 or SHA-512');
  const [witness, ...rest] = fields.slice(inherits ? 0 : 1);
  const challenge = {hash, witness: octetsOf(witness), ciphertext: octetsOf(rest.pop())};
  const [sender, key] = rest;
  return sender ? {...challenge, named: {sender: encodingOf(sender), modulus: octetsOf(key)}} : challenge;
}

function hashOf(identifier: Value): HashName | undefined {
  return HASHES[expectType(membersOf(identifier)[0], ObjectIdentifier).getValue()];
}

/** Whether the challenge can be for this key, as far as that shows without decrypting it. */
export function mayBeFor({ciphertext, named}: Challenge, spki: Bytes): boolean {
  const n = parsePublicKey(spki).jwk?.n;
  if (!n) return false;
  const modulus = fromBase64Url(n);
  const given = named?.modulus.subarray(named.modulus[0] === 0 ? 1 : 0) ?? modulus;
  return ciphertext.length === modulus.length && equalBytes(given, modulus);
}

/** The INTEGER in a decrypted challenge, if its sender knew it. Every fault looks the same: undefined. */
export async function answerOf({hash, witness, named}: Challenge, plaintext: Bytes): Promise<Bytes | undefined> {
  const hashesTo = async (data: Uint8Array, digest: Bytes): Promise<boolean> =>
    equalBytes(new Uint8Array(await crypto.subtle.digest(hash, new Uint8Array(data))), digest);
  try {
    const [first, sender] = membersOf(decode(plaintext));
    const number = expectType(first, Integer);
    // The RFC does not say whether the tag and length are hashed. NSS leaves them out; others do not.
    const isKnown =
      (await hashesTo(number.valueBlock.valueHexView, witness)) || (await hashesTo(encodingOf(number), witness));
    const isFromSender = named ? await hashesTo(named.sender, octetsOf(sender)) : sender !== undefined;
    return isKnown && isFromSender ? encodingOf(number) : undefined;
  } catch {
    return undefined;
  }
}

/** Base64 of the POPODecKeyRespContent. */
export function toChallengeResponse(answers: readonly Bytes[]): string {
  return toBase64(sequence(...answers));
}
