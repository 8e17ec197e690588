/** The one algorithm normaliser. It is injected into every page, so it stays small and imports only the errors. */
import {CardsignError} from '../errors.ts';

/** A WebCrypto dictionary in canonical spelling. Normalising it again changes nothing. */
export interface NormalizedAlgorithm {
  name: string;
  hash?: string;
  namedCurve?: string;
  /** The JWA name, where the algorithm was given as one. */
  jwa?: string;
  [member: string]: unknown;
}

const HASHES = ['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'];
const CURVES = ['P-256', 'P-384', 'P-521'];
const WEBCRYPTO_NAMES = [
  ...['RSASSA-PKCS1-v1_5', 'RSA-PSS', 'RSA-OAEP', 'ECDSA', 'ECDH', 'X25519'],
  ...['AES-CBC', 'AES-CTR', 'AES-GCM', 'AES-KW', 'HMAC', 'HKDF', 'PBKDF2'],
  ...HASHES,
];

export const JWA_ALGORITHMS: readonly (NormalizedAlgorithm & {jwa: string})[] = [
  ...[256, 384, 512].flatMap((bits, index) => [
    {jwa: `RS${bits}`, name: 'RSASSA-PKCS1-v1_5', hash: `SHA-${bits}`},
    {jwa: `PS${bits}`, name: 'RSA-PSS', hash: `SHA-${bits}`, saltLength: bits / 8},
    {jwa: `ES${bits}`, name: 'ECDSA', hash: `SHA-${bits}`, namedCurve: CURVES[index]},
    {jwa: `HS${bits}`, name: 'HMAC', hash: `SHA-${bits}`},
  ]),
  {jwa: 'Ed25519', name: 'Ed25519'},
  {jwa: 'EdDSA', name: 'Ed25519'},
];

const NAMES = [...JWA_ALGORITHMS.map(({jwa}) => jwa), ...WEBCRYPTO_NAMES];

export function normalizeAlgorithm(input: unknown): NormalizedAlgorithm {
  const {name: givenName, params, ...outer} = toDictionary(input);
  const name = canonical(givenName, NAMES, 'algorithm');
  if (params != null && !isDictionary(params)) {
    throw new CardsignError('invalid-argument', 'The params of an algorithm must be an object.');
  }

  const {hash, namedCurve, ...others} = {...params, ...outer} as Record<string, unknown>;
  const given: NormalizedAlgorithm = {...others, name};
  if (hash !== undefined) given.hash = canonical(isDictionary(hash) ? hash.name : hash, HASHES, 'hash');
  if (namedCurve !== undefined) given.namedCurve = canonical(namedCurve, CURVES, 'curve');

  // EdDSA is another JWA name for Ed25519, and is kept.
  const spelling = name === 'Ed25519' && given.jwa === 'EdDSA' ? 'EdDSA' : name;
  const implied = JWA_ALGORITHMS.find(({jwa}) => jwa === spelling);
  for (const member of ['hash', 'namedCurve', 'saltLength']) {
    if (implied?.[member] !== undefined && given[member] !== undefined && given[member] !== implied[member]) {
      throw new CardsignError(
        'invalid-argument',
        `The ${member} of ${name} is always ${JSON.stringify(implied[member])}.`,
      );
    }
  }
  return {...given, ...implied};
}

function isDictionary(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function toDictionary(input: unknown): Record<string, unknown> {
  if (typeof input === 'string') return {name: input};
  if (isDictionary(input)) return input;
  throw new CardsignError('invalid-argument', 'An algorithm is required: a name such as "RS256", or a dictionary.');
}

function canonical(value: unknown, known: readonly string[], what: string): string {
  if (typeof value !== 'string' || value === '') {
    throw new CardsignError('invalid-argument', `The name of the ${what} must be a string that is not empty.`);
  }
  const lowerCase = value.toLowerCase();
  const match = known.find((name) => name.toLowerCase() === lowerCase);
  if (match) return match;
  throw new CardsignError(
    'unsupported-algorithm',
    `The ${what} ${JSON.stringify(value.slice(0, 64))} is not supported.`,
  );
}
