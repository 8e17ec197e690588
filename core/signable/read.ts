/** What a page may have a card key sign as it is, with nothing of ours around it (trust rule 4). */
import {fromBase64Url} from '../encoding/base64.ts';
import type {Bytes} from '../encoding/bytes.ts';
import {CardsignError} from '../errors.ts';
import {checkSize, LIMITS} from '../limits.ts';
import {checkJwsHeader, type HeaderRules} from './jws-header.ts';
import {couldBeReadAsJws} from './lenient-header.ts';
import {readPlainText} from './plain-text.ts';

export interface Signable {
  /** The JSON of the protected header, if the data is a JWS signing input. */
  header?: string;
  /** The text, or the decoded payload. */
  content: Bytes;
  mediaType: string;
}

/** Text that would make a signature over something else than what it shows. */
const DISGUISES: readonly [matches: (text: string) => boolean, fault: string][] = [
  [couldBeReadAsJws, 'could be read as a JWS, but its header is not a JSON object in strict base64url'],
  [(text) => /^\.[\w-]+$/.test(text), 'is a JWS signing input without a protected header'],
  [
    (text) => /^<([^\s:>]+:)?SignedInfo[\s>]/.test(text),
    'is the SignedInfo of an XML signature, which holds only digests',
  ],
  [(text) => text.startsWith('%PDF-'), 'is a PDF file'],
];

function isJsonObject(text: string): boolean {
  try {
    return text.trimStart().startsWith('{') && Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

function strictHeaderOf(encoded: string): string | undefined {
  try {
    const json = readPlainText(fromBase64Url(encoded), 'The JWS header');
    return isJsonObject(json) ? json : undefined;
  } catch {
    return undefined;
  }
}

function decodePayload(encoded: string): Bytes {
  try {
    return fromBase64Url(encoded);
  } catch {
    throw new CardsignError('invalid-data', 'The JWS payload is not in base64url without padding.');
  }
}

export function readSignable(data: Bytes, rules: HeaderRules): Signable {
  checkSize('The data', data.length, LIMITS.cardSubtleBytes);
  const text = readPlainText(data, 'The data');
  const dot = text.indexOf('.');
  const header = dot > 0 ? strictHeaderOf(text.slice(0, dot)) : undefined;
  if (header === undefined) {
    const [, fault] = DISGUISES.find(([matches]) => matches(text)) ?? [];
    if (fault) throw new CardsignError('invalid-data', `The data ${fault}. A card key does not sign it.`);
    return {content: data, mediaType: 'text/plain'};
  }

  checkSize('The JWS header', dot, LIMITS.jwsHeaderBytes);
  const {isPayloadEncoded} = checkJwsHeader(header, rules);
  const content = isPayloadEncoded ? decodePayload(text.slice(dot + 1)) : data.slice(dot + 1);
  const isJson = isJsonObject(readPlainText(content, 'The JWS payload'));
  return {header, content, mediaType: isJson ? 'application/json' : 'text/plain'};
}
