/** The criteria of `queryKey`. Whatever is not understood is refused, so that a query never matches more than it says. */
import * as v from 'valibot';
import {algorithmsOf, KEY_ALGORITHMS, suits, USAGES} from '../algorithms/key-algorithms.ts';
import {normalizeAlgorithm} from '../algorithms/normalize.ts';
import {matchesCaName, parseCaName, type CaName} from '../certificates/ca-name.ts';
import type {Certificate} from '../certificates/certificate.ts';
import {CardsignError, messageOf} from '../errors.ts';
import {LIMITS} from '../limits.ts';
import type {KeyInfo, Usage} from '../messages/page/keys.ts';
import {CaNames, text} from '../messages/page/signing.ts';
import {parseMessage} from '../messages/parse.ts';
import {matchesPattern} from './pattern.ts';

export interface Criteria {
  /** The WebCrypto names that `algorithm` and `mode` leave. Absent when neither is given. */
  algorithmNames?: string[];
  /** Present when one algorithm is named, rather than a family. */
  algorithm?: v.InferOutput<typeof GivenAlgorithm>;
  operation?: Usage;
  extractable?: boolean;
  temporary?: boolean;
  /** These two may end in `*`. */
  ids?: string[];
  name?: string;
  issuers?: CaName[];
}

export interface Matchable {
  info: KeyInfo;
  /** The key's certificates and those of the CAs above them, in any order. */
  chain?: readonly Certificate[];
}

const MODES: Record<string, string> = {
  PKCS1: 'RSASSA-PKCS1-v1_5',
  'PKCS1-V1_5': 'RSASSA-PKCS1-v1_5',
  PSS: 'RSA-PSS',
  OAEP: 'RSA-OAEP',
  ECDSA: 'ECDSA',
  ECDH: 'ECDH',
  CBC: 'AES-CBC',
  CTR: 'AES-CTR',
  GCM: 'AES-GCM',
  KW: 'AES-KW',
};
const FAMILIES = ['RSA', 'EC', 'AES'];
const SIZES = ['length', 'modulusLength', 'publicExponent'] as const;

const Pattern = text(LIMITS.nameLength + 1);
const Given = v.strictObject({
  algorithm: v.optional(v.unknown()),
  mode: v.optional(v.pipe(v.string(), v.toUpperCase(), v.picklist(Object.keys(MODES)))),
  operation: v.optional(v.picklist(USAGES)),
  extractable: v.optional(v.boolean()),
  temporary: v.optional(v.boolean()),
  id: v.optional(v.union([Pattern, v.pipe(v.array(Pattern), v.maxLength(1024))])),
  name: v.optional(Pattern),
  certificate: v.optional(v.strictObject({issuer: CaNames})),
});

const Size = v.optional(v.pipe(v.number(), v.integer(), v.minValue(0)));
const GivenAlgorithm = v.strictObject({
  name: v.string(),
  jwa: v.optional(v.string()),
  hash: v.optional(v.string()),
  namedCurve: v.optional(v.string()),
  length: Size,
  modulusLength: Size,
  saltLength: Size,
  publicExponent: v.optional(v.instance(Uint8Array)),
});

export function parseCriteria(unverified: unknown): Criteria {
  if (Object.prototype.toString.call(unverified) !== '[object Object]') {
    throw new CardsignError('invalid-argument', 'The criteria must be a plain object.');
  }
  const {algorithm, mode, id, certificate, ...plain} = parseMessage(Given, unverified);
  const named = algorithm === undefined ? {} : parseAlgorithm(algorithm);
  const ofMode = mode === undefined ? undefined : MODES[mode];
  if (ofMode && named.algorithmNames?.includes(ofMode) === false) {
    throw new CardsignError('invalid-argument', `mode: ${mode} is not a mode of this algorithm.`);
  }
  return {
    ...plain,
    ...named,
    ...(ofMode && {algorithmNames: [ofMode]}),
    ids: typeof id === 'string' ? [id] : id,
    issuers: certificate?.issuer.map((name) => parseCaName(name)),
  };
}

function parseAlgorithm(given: unknown): Pick<Criteria, 'algorithm' | 'algorithmNames'> {
  const family = typeof given === 'string' && given.toUpperCase();
  if (family && FAMILIES.includes(family)) {
    return {algorithmNames: KEY_ALGORITHMS.filter((row) => row.family === family).map(({name}) => name)};
  }
  try {
    const algorithm = parseMessage(GivenAlgorithm, normalizeAlgorithm(given));
    if (!KEY_ALGORITHMS.some(({name}) => name === algorithm.name)) throw new Error(`${algorithm.name} takes no key.`);
    return {algorithm, algorithmNames: [algorithm.name]};
  } catch (cause) {
    throw new CardsignError('invalid-argument', `algorithm: ${messageOf(cause)}`, {cause});
  }
}

export function matchesCriteria(criteria: Criteria, {info, chain = []}: Matchable): boolean {
  const {extractable, temporary, ids, name, issuers} = criteria;
  return (
    matchesUse(criteria, info) &&
    (extractable ?? info.extractable) === info.extractable &&
    (temporary ?? info.temporary) === info.temporary &&
    (!ids || ids.some((id) => matchesPattern(id, info.id))) &&
    (name === undefined || matchesPattern(name, info.name)) &&
    (!issuers || chain.some(({issuer}) => issuers.some((caName) => matchesCaName(caName, issuer))))
  );
}

function matchesUse({algorithm, algorithmNames, operation}: Criteria, info: KeyInfo): boolean {
  const differs = (size: (typeof SIZES)[number]): boolean =>
    algorithm?.[size] !== undefined && String(algorithm[size]) !== String(info.algorithm[size]);
  if (algorithm && (!suits(info, algorithm) || SIZES.some(differs))) return false;
  if (operation && ![...info.usages, ...(info.publicKey?.usages ?? [])].includes(operation)) return false;
  return algorithmsOf(info).some(
    ({name, usages}) => (algorithmNames?.includes(name) ?? true) && (!operation || usages.includes(operation)),
  );
}
