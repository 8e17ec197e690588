/** The signature with which a request proves that its sender has the private key. */
import type {SignatureAlgorithm} from '../algorithms/signature.ts';
import {toCmsAlgorithm} from '../cms/algorithms.ts';
import type {Bytes} from '../encoding/bytes.ts';
import {bits, NULL, oid, sequence} from '../encoding/der.ts';

/** Where X.509 names an algorithm otherwise than CMS. */
const IDENTIFIERS: Partial<Record<string, Bytes>> = {
  RS256: sequence(oid('1.2.840.113549.1.1.11'), NULL),
  RS384: sequence(oid('1.2.840.113549.1.1.12'), NULL),
  RS512: sequence(oid('1.2.840.113549.1.1.13'), NULL),
};

/** The AlgorithmIdentifier and the BIT STRING. ECDSA is given as R‖S. */
export function signatureFields(algorithm: SignatureAlgorithm, signature: Bytes): Bytes[] {
  const cms = toCmsAlgorithm(algorithm);
  return [IDENTIFIERS[algorithm.jwa] ?? cms.signatureAlgorithm, bits(cms.toSignatureValue(signature))];
}
