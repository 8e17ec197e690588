import {CardsignError} from '../errors.ts';

export interface HeaderRules {
  origin: string;
  /** The values of `alg` that describe the signature. None, if no JWS can. */
  algorithms: readonly string[];
}

const JSON_TOKEN = /("(?:[^"\\]|\\.)*")\s*(:)?|[{}]/g;
const PRINTABLE_ASCII = /^[ -~]*$/;
/** The members whose meaning is judged here, and so must be spelt in the one way that every parser reads alike. */
const JUDGED = ['alg', 'origin', 'b64', 'crit'];

function refuse(fault: string): never {
  throw new CardsignError('invalid-data', `The JWS header ${fault}.`);
}

/** The names of a valid JSON object's own members, with the repeats that `JSON.parse` drops. */
function memberNames(json: string): string[] {
  const names: string[] = [];
  let depth = 0;
  for (const [token, string, colon] of json.matchAll(JSON_TOKEN)) {
    if (string === undefined) depth += token === '{' ? 1 : -1;
    else if (colon && depth === 1) names.push(JSON.parse(string) as string);
  }
  return names;
}

function checkNames(names: string[]): void {
  if (new Set(names).size < names.length) refuse('has the same member twice');
  for (const name of names) {
    // Some parsers match names whatever their case and punctuation, or end them at a NUL.
    const folded = name.toLowerCase().replace(/[-_ ]/g, '');
    const isLookalike = JUDGED.includes(folded) && name !== folded;
    if (isLookalike || !PRINTABLE_ASCII.test(name) || name === '__proto__') {
      refuse(`has a member, ${JSON.stringify(name.slice(0, 64))}, that verifiers may read in different ways`);
    }
  }
}

/** Trust rule 4. Takes the text of a JSON object, and tells whether the payload is in base64url (RFC 7797). */
export function checkJwsHeader(json: string, rules: HeaderRules): {isPayloadEncoded: boolean} {
  checkNames(memberNames(json));
  const {alg, origin = rules.origin, b64 = true, crit} = JSON.parse(json) as Record<string, unknown>;
  if (origin !== rules.origin) refuse(`names another origin than ${rules.origin}`);
  if (typeof alg !== 'string') refuse('has no "alg"');
  if (!rules.algorithms.includes(alg)) {
    const made = rules.algorithms[0] ?? 'a signature that no JWS can name';
    throw new CardsignError(
      'key-mismatch',
      `The JWS header says ${JSON.stringify(alg.slice(0, 64))}, but this key and algorithm make ${made}.`,
    );
  }
  if (b64 !== true && (b64 !== false || !Array.isArray(crit) || !crit.includes('b64'))) {
    refuse('may set "b64" only to a boolean, and to false only if "crit" lists it');
  }
  return {isPayloadEncoded: b64};
}
