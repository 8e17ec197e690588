/** The structure of a SignedData (RFC 5652), in DER or BER. */
import {fromBER, Sequence, type AsnType} from 'asn1js';
import type {Bytes} from '../../../core/encoding/bytes.ts';
import {checkSent} from '../certificates/sent.ts';
import {VerificationError} from '../errors.ts';
import {encodingOf, hasTag, membersOf, notCms, octetsOf, oidOf, tagged, type Value} from './ber.ts';

const SIGNED_DATA = '1.2.840.113549.1.7.2';
const MAX_SIGNERS = 16;
/** Enough for the largest content in the pieces of 1,000 bytes that some signers write. */
const MAX_VALUES = 400_000;

export interface SignerInfo {
  id: Value;
  digestAlgorithm: Value;
  attributes: {signedBytes: Bytes; list: AsnType[]} | undefined;
  signatureAlgorithm: Value;
  signature: Buffer;
}

export interface SignedData {
  contentType: string;
  /** Absent where it is detached. */
  content: Buffer | undefined;
  certificates: Bytes[];
  signerInfos: SignerInfo[];
}

function readSignerInfo(value: Value): SignerInfo {
  const [, id, digestAlgorithm, ...rest] = membersOf(value);
  const signed = hasTag(rest[0], 0) ? rest.shift() : undefined;
  // The attributes are signed under the tag of a SET, not the one that they are sent with.
  const attributes = signed && {signedBytes: encodingOf(signed).fill(0x31, 0, 1), list: membersOf(signed)};
  return {id, digestAlgorithm, attributes, signatureAlgorithm: rest[0], signature: octetsOf(rest[1])};
}

function decode(bytes: Uint8Array): ReturnType<typeof fromBER> {
  try {
    return fromBER(bytes, {maxNodes: MAX_VALUES, maxContentLength: bytes.length});
  } catch {
    throw notCms('one of its values is not of its type');
  }
}

/** Zeros may follow, as they do in a PDF. */
export function readSignedData(bytes: Uint8Array): SignedData {
  const {offset, result} = decode(bytes);
  if (offset < 0) throw notCms('it is cut short, or not ASN.1');
  if (bytes.subarray(offset).some((byte) => byte !== 0)) throw notCms('other data follows it');
  const [type, wrapped] = membersOf(result);
  if (oidOf(type) !== SIGNED_DATA) throw notCms('it holds no SignedData');

  const [, , encapsulated, ...rest] = membersOf(membersOf(wrapped)[0]);
  const [contentType, content] = membersOf(encapsulated);
  const signerInfos = membersOf(rest.pop());
  const certificates = (tagged(rest, 0) ?? []).filter((choice) => choice instanceof Sequence).map(encodingOf);
  checkSent(certificates);
  if (signerInfos.length > MAX_SIGNERS) {
    throw new VerificationError('too-large', `There are ${signerInfos.length} signers; the limit is ${MAX_SIGNERS}.`);
  }
  return {
    contentType: oidOf(contentType),
    content: content && octetsOf(membersOf(content)[0]),
    certificates,
    signerInfos: signerInfos.map(readSignerInfo),
  };
}
