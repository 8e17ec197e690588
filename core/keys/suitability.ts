import type {SignatureAlgorithm} from '../algorithms/signature.ts';
import {matchesCaName, type CaName} from '../certificates/ca-name.ts';
import type {Candidate} from './candidates.ts';
import type {Unsuitability} from './description.ts';
import {fitsAlgorithm, isUsable} from './public-key.ts';
import {allowsSigning} from './purpose.ts';

export interface SigningCriteria {
  /** In the page's order of preference. */
  algorithms: readonly SignatureAlgorithm[];
  /** Empty admits any issuer. */
  issuers: readonly CaName[];
  keyId?: string;
  now: number;
}

export type SigningVerdict = {algorithm: SignatureAlgorithm} | {unsuitable: Unsuitability};

/** The first that applies is the reason that the person is given. */
const OBJECTIONS: readonly [Unsuitability, (candidate: Candidate, criteria: SigningCriteria) => boolean][] = [
  ['card-authentication', ({description}) => description.purpose === 'card-authentication'],
  ['encryption-only', ({description}) => description.purpose === 'encryption'],
  ['cannot-sign', ({key, certificate}) => key.schemes.length === 0 || (!!certificate && !allowsSigning(certificate))],
  ['not-requested', ({description}, {keyId}) => keyId !== undefined && keyId !== description.id],
  ['no-certificate', ({certificate}, {keyId}) => !certificate && keyId === undefined],
  ['expired', ({certificate}, {now}) => !!certificate && now > certificate.notAfter],
  ['not-yet-valid', ({certificate}, {now}) => !!certificate && now < certificate.notBefore],
  ['wrong-issuer', (candidate, {issuers}) => issuers.length > 0 && !isIssuedUnder(candidate, issuers)],
];

export function judgeForSigning(candidate: Candidate, criteria: SigningCriteria): SigningVerdict {
  const objection = OBJECTIONS.find(([, applies]) => applies(candidate, criteria));
  if (objection) return {unsuitable: objection[0]};
  const algorithm = criteria.algorithms.find((wanted) => canDo(candidate, wanted));
  return algorithm ? {algorithm} : {unsuitable: 'wrong-algorithm'};
}

/** Going by issuer names also finds the CA at the top, whose own certificate may be absent. */
export function isIssuedUnder({chain}: Candidate, issuers: readonly CaName[]): boolean {
  return chain.some(({issuer}) => issuers.some((caName) => matchesCaName(caName, issuer)));
}

function canDo({key, publicKey}: Candidate, algorithm: SignatureAlgorithm): boolean {
  return isUsable(publicKey) && key.schemes.includes(algorithm.scheme) && fitsAlgorithm(publicKey, algorithm);
}

/** Higher is better; each breaks the ties of those before it. */
const PREFERENCES: readonly ((candidate: Candidate) => number)[] = [
  ({description}) => Number(description.purpose === 'signature'),
  ({token}) => Number(token.kind === 'card'),
  ({certificate}) => certificate?.notBefore ?? Number.MIN_SAFE_INTEGER,
];

/** Sorts the best key for a signature first. */
export function compareForSigning(a: Candidate, b: Candidate): number {
  return PREFERENCES.map((score) => score(b) - score(a)).find((difference) => difference !== 0) ?? 0;
}
