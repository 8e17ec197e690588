import {CardsignError} from '../errors.ts';
import type {HashName, SignatureScheme} from '../messages/host.ts';
import {JWA_ALGORITHMS, normalizeAlgorithm} from './normalize.ts';

/** A signature that a card can make and a JWS can name. */
export interface SignatureAlgorithm {
  jwa: string;
  scheme: SignatureScheme;
  /** Absent for Ed25519, which signs the message itself. */
  hash?: HashName;
  namedCurve?: string;
}

const CARD_SIGNATURES = JWA_ALGORITHMS.filter(({name}) => name !== 'HMAC');

export function toSignatureAlgorithm(input: unknown): SignatureAlgorithm {
  const given = normalizeAlgorithm(input);
  const family = CARD_SIGNATURES.filter(({name}) => name === given.name);
  if (family.length === 0)
    refuse(`${given.name === 'HMAC' ? (given.jwa ?? 'HMAC') : given.name} is not a signature that a card makes.`);

  const matches = family.filter(({hash}) => hash === given.hash);
  const row = matches.find(({jwa}) => jwa === given.jwa) ?? matches[0];
  if (!row && !given.hash) {
    throw new CardsignError('invalid-argument', `${given.name} needs a hash, such as "SHA-256". There is no default.`);
  }
  if (!row) refuse(`${given.name} with ${given.hash} is not supported.`);
  if (given.namedCurve && given.namedCurve !== row.namedCurve) {
    refuse(`${row.name} with ${row.hash ?? 'no hash'} is not supported on the curve ${given.namedCurve}.`);
  }
  if (row.saltLength !== undefined && (given.saltLength ?? row.saltLength) !== row.saltLength) {
    refuse(`This saltLength is not supported: RSA-PSS with ${row.hash} takes ${Number(row.saltLength)} bytes.`);
  }

  return {
    jwa: row.jwa,
    scheme: row.name as SignatureScheme,
    ...(row.hash && {hash: row.hash as HashName}),
    ...(row.namedCurve && {namedCurve: row.namedCurve}),
  };
}

/** Also HMAC, which no card makes. */
export function toJwsAlgorithm(input: unknown): Pick<SignatureAlgorithm, 'jwa'> {
  const given = normalizeAlgorithm(input);
  if (given.name !== 'HMAC') return toSignatureAlgorithm(given);
  return (
    JWA_ALGORITHMS.find(({name, hash}) => name === given.name && hash === given.hash) ??
    refuse('A JWS takes HMAC with SHA-256, SHA-384 or SHA-512.')
  );
}

function refuse(message: string): never {
  throw new CardsignError('unsupported-algorithm', message);
}
