/** CertReqMessages (RFC 4211), with the fields that Firefox wrote, in its order. */
import type {Bytes} from '../encoding/bytes.ts';
import {bits, implicit, integer, oid, sequence, tagged, utf8String} from '../encoding/der.ts';
import {toBase64Lines} from '../encoding/pem.ts';
import {CardsignError} from '../errors.ts';
import type {EscrowedKey} from '../messages/host.ts';
import {archiveOptions} from './escrow.ts';
import type {KeySpec} from './key-spec.ts';
import {keyUsageExtension} from './key-usage.ts';
import {signatureFields} from './proof.ts';
import type {Subject} from './subject.ts';

const REG_TOKEN = '1.3.6.1.5.5.7.5.1.1';
const AUTHENTICATOR = '1.3.6.1.5.5.7.5.1.2';
const ARCHIVE_OPTIONS = '1.3.6.1.5.5.7.5.1.4';
const X509_V3 = 2;

/** `keyEncipherment`, as `thisMessage`, which is empty since the key is in the archive control; or as `challengeResp`. */
const PROVED_BY_ESCROW = tagged(2, implicit(0, bits(new Uint8Array())));
const PROVED_BY_CHALLENGE = tagged(2, implicit(1, integer(1)));

export interface CrmfContent {
  /** The key's place in the request. Firefox drew it at random, but CMP servers want the first to be 0. */
  requestId: number;
  regToken?: string | null;
  authenticator?: string | null;
  subject: Subject;
  spec: KeySpec;
  /** The SubjectPublicKeyInfo. */
  publicKey: Bytes;
  escrowed?: EscrowedKey;
}

export interface PreparedCrmf {
  /** To be signed with `spec.proof`, if there is one. */
  signingInput: Bytes;
  /** One CertReqMsg. ECDSA is given as R‖S. */
  finish(signature?: Bytes): Bytes;
}

export function prepareCrmf(content: CrmfContent): PreparedCrmf {
  const {requestId, subject, spec, publicKey, escrowed, regToken, authenticator} = content;
  const template = sequence(
    implicit(0, integer(X509_V3)),
    tagged(5, subject.der),
    implicit(6, publicKey),
    tagged(9, keyUsageExtension(spec.keyUsage)),
  );
  const controls = Object.entries({
    [ARCHIVE_OPTIONS]: escrowed && archiveOptions(escrowed),
    [REG_TOKEN]: regToken != null && utf8String(regToken),
    [AUTHENTICATOR]: authenticator != null && utf8String(authenticator),
  }).flatMap(([type, value]) => (value ? [sequence(oid(type), value)] : []));
  const request = sequence(integer(requestId), template, ...(controls.length > 0 ? [sequence(...controls)] : []));

  function proofOf(signature?: Bytes): Bytes {
    if (!spec.proof) return escrowed ? PROVED_BY_ESCROW : PROVED_BY_CHALLENGE;
    if (!signature) throw new CardsignError('internal', 'The request lacks its signature.');
    return tagged(1, ...signatureFields(spec.proof, signature));
  }

  return {signingInput: request, finish: (signature) => sequence(request, proofOf(signature))};
}

/** The `request` that the page gets. */
export function toCrmfRequest(messages: readonly Bytes[]): string {
  return toBase64Lines(sequence(...messages));
}
