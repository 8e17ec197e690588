/** Reads an OCSP response (RFC 6960, 4.2.1). It checks no signature. */
import * as x509 from '@peculiar/asn1-x509';
import {oid} from '../../../../core/encoding/der.ts';
import {contentOf, encodingOf, Members, openSequence, TAG, type Element} from '../elements.ts';
import type {Period} from '../freshness.ts';
import {GOOD, unknown, type Status} from '../inquiry.ts';
import {readSigned, type SignedBody} from '../signed.ts';
import {decode, findExtension, readExtensions, readTime, unknownCritical} from '../values.ts';
import {NONCE, type CertificateId} from './request.ts';

const BASIC_RESPONSE = oid('1.3.6.1.5.5.7.48.1.1');
const REFUSALS = ['', 'malformedRequest', 'internalError', 'tryLater', '', 'sigRequired', 'unauthorized'];
const STATUS_TAG = {good: 0x80, revoked: 0xa1, unknown: 0x82};

export interface Answer extends Period {
  id: CertificateId;
  status: Status;
}

export interface OcspResponse {
  signed: SignedBody;
  /** A name, or the SHA-1 of a key. */
  responder: x509.Name | Buffer;
  certificates: Buffer[];
  answers: Answer[];
  nonce?: Buffer;
}

export function readResponse(der: Buffer): OcspResponse {
  const outer = openSequence(der);
  const code = contentOf(outer.take(TAG.enumerated)).readUInt8();
  if (code !== 0) throw new Error(`it answered ${REFUSALS[code] || `status ${code}`}`);
  const typed = outer.enter(TAG.tagged).enter();
  if (!encodingOf(typed.take(TAG.oid)).equals(BASIC_RESPONSE)) throw new Error('its answer is of an unknown type');
  const basic = typed.enter(TAG.octetString).enter();
  const signed = readSigned(basic);
  const certificates = basic.optional(TAG.tagged);

  const fields = new Members(signed.body);
  fields.optional(TAG.tagged); // The version.
  const responder = new Members(fields.take(TAG.tagged + 1, TAG.tagged + 2)).take();
  fields.take(TAG.generalizedTime); // producedAt: the age of an answer is that of its thisUpdate.
  const answers = Array.from(fields.enter(), readAnswer);
  const extensions = understood(fields.optional(TAG.tagged + 1));
  fields.finish();
  return {
    signed,
    responder: responder.tag === TAG.sequence ? decode(responder, x509.Name) : contentOf(responder),
    certificates: certificates ? Array.from(new Members(certificates).enter(), encodingOf) : [],
    answers,
    nonce: findExtension(extensions, NONCE),
  };
}

function readAnswer(single: Element): Answer {
  const fields = new Members(single);
  const idFields = fields.enter();
  const id = {
    hash: decode(idFields.take(TAG.sequence), x509.AlgorithmIdentifier).algorithm,
    issuerNameHash: contentOf(idFields.take(TAG.octetString)),
    issuerKeyHash: contentOf(idFields.take(TAG.octetString)),
    serial: contentOf(idFields.take(TAG.integer)),
  };
  const status = readStatus(fields.take(...Object.values(STATUS_TAG)));
  const thisUpdate = readTime(fields.take(TAG.generalizedTime));
  const next = fields.optional(TAG.tagged);
  understood(fields.optional(TAG.tagged + 1));
  fields.finish();
  return {id, status, thisUpdate, nextUpdate: next && readTime(new Members(next).take())};
}

function readStatus(element: Element): Status {
  if (element.tag === STATUS_TAG.good) return GOOD;
  if (element.tag === STATUS_TAG.unknown) return unknown('it does not know the certificate');
  const fields = new Members(element);
  const since = readTime(fields.take(TAG.generalizedTime));
  const reason = fields.optional(TAG.tagged);
  return {state: 'revoked', since, reason: reason ? contentOf(new Members(reason).take()).readUInt8() : 0};
}

function understood(tagged: Element | undefined): x509.Extension[] {
  const extensions = readExtensions(tagged);
  const other = unknownCritical(extensions, [NONCE]);
  if (other) throw new Error(`its answer has the unknown critical extension ${other}`);
  return extensions;
}
