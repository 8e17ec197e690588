/** A CertificationRequest (RFC 2986). */
import type {SignatureAlgorithm} from '../algorithms/signature.ts';
import type {Bytes} from '../encoding/bytes.ts';
import {integer, oid, sequence, set, sorted, tagged} from '../encoding/der.ts';
import {toPem} from '../encoding/pem.ts';
import type {KeySpec} from './key-spec.ts';
import {keyUsageExtension} from './key-usage.ts';
import {signatureFields} from './proof.ts';
import {directoryString, type Subject} from './subject.ts';

const CHALLENGE_PASSWORD = '1.2.840.113549.1.9.7';
const EXTENSION_REQUEST = '1.2.840.113549.1.9.14';

export interface Pkcs10Content {
  subject: Subject;
  spec: KeySpec & {proof: SignatureAlgorithm};
  /** The SubjectPublicKeyInfo. */
  publicKey: Bytes;
  challengePassword?: string;
}

export interface PreparedPkcs10 {
  /** To be signed with `spec.proof`. */
  signingInput: Bytes;
  /** PEM. ECDSA is given as R‖S. */
  finish(signature: Bytes): string;
}

export function preparePkcs10({subject, spec, publicKey, challengePassword}: Pkcs10Content): PreparedPkcs10 {
  const attributes = [sequence(oid(EXTENSION_REQUEST), set(sequence(keyUsageExtension(spec.keyUsage))))];
  if (challengePassword) attributes.push(sequence(oid(CHALLENGE_PASSWORD), set(directoryString(challengePassword))));
  const info = sequence(integer(0), subject.der, publicKey, tagged(0, ...sorted(attributes)));
  return {
    signingInput: info,
    finish: (signature) => toPem('CERTIFICATE REQUEST', sequence(info, ...signatureFields(spec.proof, signature))),
  };
}
