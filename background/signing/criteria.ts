import {toSignatureAlgorithm, type SignatureAlgorithm} from '../../core/algorithms/signature.ts';
import {parseCaName} from '../../core/certificates/ca-name.ts';
import {suitsCms, unsuitedToCms} from '../../core/cms/algorithms.ts';
import {compareForSigning, judgeForSigning} from '../../core/keys/suitability.ts';
import {checkSize, LIMITS} from '../../core/limits.ts';
import type {DocumentItem} from '../../core/messages/page/documents.ts';
import type {KeyChoiceParams} from '../../core/messages/page/signing.ts';
import type {KeyCriteria} from '../consent/offers.ts';

export interface SigningFit {
  algorithm: SignatureAlgorithm;
}

export interface SigningCriteria extends KeyCriteria<SigningFit> {
  /** In the page's order of preference. */
  algorithms: SignatureAlgorithm[];
}

type Item = Pick<DocumentItem, 'format' | 'data'>;

export function sizeOf(items: readonly Item[]): number {
  return items.reduce((sum, {data}) => sum + data.size, 0);
}

/** Those of the algorithms that can sign all the items. Throws if none can. */
function usableFor(algorithms: SignatureAlgorithm[], items: readonly Item[]): SignatureAlgorithm[] {
  if (items.some(({format}) => format !== 'jws')) {
    const [first] = algorithms;
    if (first && !algorithms.some(suitsCms)) throw unsuitedToCms(first);
    return algorithms.filter(suitsCms);
  }
  const size = sizeOf(items);
  const hashing = algorithms.filter(({hash}) => hash);
  if (hashing.length === 0) checkSize('Data for Ed25519', size, LIMITS.ed25519Bytes);
  return size > LIMITS.ed25519Bytes ? hashing : algorithms;
}

/** Which keys may sign all of these items. Throws for an algorithm or a CA name that is not valid. */
export function signingCriteria(params: KeyChoiceParams, items: readonly Item[]): SigningCriteria {
  const wanted = {
    algorithms: usableFor(params.algorithm.map(toSignatureAlgorithm), items),
    issuers: params.issuers.map((name) => parseCaName(name)),
    keyId: params.key?.id,
  };
  const needsCertificate = items.some(({format}) => format !== 'jws');
  return {
    algorithms: wanted.algorithms,
    duty: 'sign',
    judge(candidate) {
      const verdict = judgeForSigning(candidate, {...wanted, now: Date.now()});
      const lacksCertificate = needsCertificate && !candidate.certificate;
      return 'algorithm' in verdict && lacksCertificate ? {unsuitable: 'no-certificate'} : verdict;
    },
    compare: compareForSigning,
  };
}
