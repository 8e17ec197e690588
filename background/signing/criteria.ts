import {toSignatureAlgorithm, type SignatureAlgorithm} from '../../core/algorithms/signature.ts';
import {parseCaName} from '../../core/certificates/ca-name.ts';
import {compareForSigning, judgeForSigning} from '../../core/keys/suitability.ts';
import {checkSize, LIMITS} from '../../core/limits.ts';
import type {KeyChoiceParams} from '../../core/messages/page/signing.ts';
import type {KeyCriteria} from '../consent/offers.ts';

export interface SigningFit {
  algorithm: SignatureAlgorithm;
}

function usableAlgorithms(requested: unknown[], size: number): SignatureAlgorithm[] {
  const algorithms = requested.map(toSignatureAlgorithm);
  const hashing = algorithms.filter(({hash}) => hash);
  if (hashing.length === 0) checkSize('Data for Ed25519', size, LIMITS.ed25519Bytes);
  return size > LIMITS.ed25519Bytes ? hashing : algorithms;
}

/** Which keys may sign `size` bytes for this request. Throws for an algorithm or a CA name that is not valid. */
export function signingCriteria(params: KeyChoiceParams, size: number): KeyCriteria<SigningFit> {
  const wanted = {
    algorithms: usableAlgorithms(params.algorithm, size),
    issuers: params.issuers.map((name) => parseCaName(name)),
    keyId: params.key?.id,
  };
  return {
    duty: 'sign',
    judge: (candidate) => judgeForSigning(candidate, {...wanted, now: Date.now()}),
    compare: compareForSigning,
  };
}
