import {AlgorithmIdentifier} from '@peculiar/asn1-x509';
import {keyIdOf} from '../certificates/keys.ts';
import type {PathCertificate} from '../certificates/read.ts';
import {signatureFault, type Signed} from '../certificates/signature.ts';
import type {Fault} from '../errors.ts';
import {contentOf, encodingOf, TAG, type Element, type Members} from './elements.ts';
import {decode} from './values.ts';

export interface SignedBody extends Signed {
  body: Element;
  algorithm: AlgorithmIdentifier;
  /** By the key that was tried. Hashing a large CRL again would cost more than all the rest of a validation. */
  faults: Map<string, Fault | undefined>;
}

/** Takes the three members with which a CRL and an OCSP response begin. */
export function readSigned(members: Members): SignedBody {
  const body = members.take(TAG.sequence);
  const algorithm = decode(members.take(TAG.sequence), AlgorithmIdentifier);
  const bits = contentOf(members.take(TAG.bitString));
  // No algorithm makes a signature that ends within a byte.
  const signature = bits[0] === 0 ? bits.subarray(1) : new Uint8Array();
  return {body, data: encodingOf(body), algorithm, signature, faults: new Map()};
}

/** Throws where a key or algorithm is refused, since that says more than "not signed by it". */
export function isSignedBy(signed: SignedBody, signer: PathCertificate): boolean {
  const keyId = keyIdOf(signer);
  if (!signed.faults.has(keyId)) signed.faults.set(keyId, signatureFault(signed, signer, 'it'));
  const fault = signed.faults.get(keyId);
  if (fault && fault.code !== 'certificate-signature')
    throw new Error(fault.message.replace(/^The/, 'the').replace(/\.$/, ''));
  return !fault;
}
