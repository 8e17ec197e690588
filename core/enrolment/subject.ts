/** The name that a site asks to have certified. */
import {fromBER, IA5String, ObjectIdentifier, PrintableString} from 'asn1js';
import {spellAttribute} from '../certificates/attribute-types.ts';
import type {Name, NameAttribute} from '../certificates/name.ts';
import {parseName} from '../certificates/parse-name.ts';
import type {Bytes} from '../encoding/bytes.ts';
import {encode, oid, sequence, set, sorted, utf8String} from '../encoding/der.ts';
import {CardsignError, messageOf} from '../errors.ts';
import {ENROLMENT_LIMITS} from './limits.ts';

export interface Subject {
  name: Name;
  der: Bytes;
}

interface Syntax {
  allows: RegExp;
  expected: string;
  write(value: string): Bytes;
}

const PRINTABLE: Syntax = {
  allows: /^[A-Za-z\d '()+,./:=?-]+$/,
  expected: 'plain letters, digits and punctuation',
  write: (value) => encode(new PrintableString({value})),
};
const ASCII: Syntax = {allows: /^[ -~]+$/, expected: 'ASCII', write: (value) => encode(new IA5String({value}))};
const DIRECTORY_STRING: Syntax = {
  allows: /^[^\p{Cc}\p{Cs}]+$/u,
  expected: 'text without control characters',
  write: directoryString,
};
const SYNTAXES: Partial<Record<string, Syntax>> = {
  C: {...PRINTABLE, allows: /^[A-Za-z]{2}$/, expected: 'two letters'},
  serialNumber: PRINTABLE,
  dnQualifier: PRINTABLE,
  emailAddress: ASCII,
  DC: ASCII,
};

/** The narrowest type that fits, as Firefox chose it and PKCS#9 advises. */
export function directoryString(value: string): Bytes {
  return PRINTABLE.allows.test(value) ? PRINTABLE.write(value) : utf8String(value);
}

/** `CN=…,O=…` begins with the most specific part, as in RFC 4514 and Firefox. OpenSSL's `/O=…/CN=…` ends with it. */
export function readSubject(text: string): Subject {
  const limit = ENROLMENT_LIMITS.subjectLength;
  if (text.length > limit) {
    throw new CardsignError('too-large', `The subject has ${text.length} characters; the limit is ${limit}.`);
  }
  try {
    const name = toName(text);
    return {name, der: sequence(...name.map((rdn) => set(...sorted(rdn.map(writeAttribute)))))};
  } catch (cause) {
    throw new CardsignError('invalid-argument', `The subject is not a name: ${messageOf(cause)}.`, {cause});
  }
}

/** Old pages join the fields of a form, whether or not they are filled in. */
function toName(text: string): Name {
  const written = parseName(text.replace(/(?<!\\)[,;]\s*$/, ''))
    .map((rdn) => rdn.map((part) => ({...part, value: part.value.trim()})).filter(({value}) => value !== ''))
    .filter((rdn) => rdn.length > 0);
  if (written.length === 0) throw new Error('it has no value');
  return text.trimStart().startsWith('/') ? written : written.reverse();
}

function writeAttribute({oid: type, value, opaque}: NameAttribute): Bytes {
  const spelling = spellAttribute(type);
  const syntax = SYNTAXES[spelling] ?? DIRECTORY_STRING;
  if (opaque || !syntax.allows.test(value)) throw new Error(`${spelling} must be ${syntax.expected}`);
  // The library writes `1.99` as another OID, which the window would not have shown.
  const written = oid(type);
  const {result} = fromBER(written);
  if (!(result instanceof ObjectIdentifier) || result.getValue() !== type) throw new Error(`${type} is not an OID`);
  return sequence(written, syntax.write(value));
}
