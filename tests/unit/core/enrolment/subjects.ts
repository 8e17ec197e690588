import {AsnConvert} from '@peculiar/asn1-schema';
import {Name} from '@peculiar/asn1-x509';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {formatName, fromAsnName} from '../../../../core/certificates/name.ts';
import {readSubject} from '../../../../core/enrolment/subject.ts';
import {outcomeOf} from '../outcome.ts';

const written = (text: string) => fromAsnName(AsnConvert.parse(readSubject(text).der, Name));

test.for([
  ['CN=Ada Lovelace , O="Engines, Ltd"; C=GB', 'CN=Ada Lovelace,O=Engines\\, Ltd,C=GB'],
  ['/C=GB/O=Engines/CN=Ada', 'CN=Ada,O=Engines,C=GB'],
  ['UID=ada, E=, CN=Ada, OU= ,', 'UID=ada,CN=Ada'],
  ['OID.2.5.4.3=山田 𠮷', 'CN=山田 𠮷'],
])('the subject %s is written as %s', ([text = '', expected]) => {
  expect(formatName(written(text))).toBe(expected);
});

test.for([
  ['', /type=value/],
  ['CN=', /no value/],
  ['CN=a,C=Britain', /C must be two letters/],
  ['CN=bank.test\\00.evil.test', /control characters/],
  ['E=zoë@example.test', /must be ASCII/],
  ['CN=#3000', /CN must be text/],
  ['1.99.3=x', /not an OID/],
  [`CN=${'x'.repeat(2046)}`, /^too-large/],
] as const)('subject %# is refused', ([text, words]) => {
  expect(outcomeOf(() => readSubject(text))).toMatch(words);
});

test('any text survives as a subject', () => {
  const value = fc
    .oneof(fc.string(), fc.string({unit: 'grapheme'}))
    .filter((text) => text !== '' && text === text.trim() && !/\p{Cc}/u.test(text));
  const name = fc.array(fc.tuple(fc.record({oid: fc.constantFrom('2.5.4.3', '2.5.4.10'), value})), {minLength: 1});
  fc.assert(
    fc.property(name, (given) => void expect(written(formatName(given))).toEqual(given)),
    {seed: 7, numRuns: 200},
  );
});

test('whatever is typed is refused with a reason, or is written as it is shown', () => {
  const pieces = [
    'CN=',
    'O=',
    '1.2.3=',
    '2.999.',
    '=',
    ',',
    '+',
    '/',
    ';',
    '"',
    '\\',
    '#',
    '0c0141',
    ' ',
    'é',
    'a',
    '\ud800',
  ];
  const text = fc.array(fc.constantFrom(...pieces), {maxLength: 10}).map((parts) => `CN=${parts.join('')}`);
  const parts = (name: ReturnType<typeof written>) => name.map((rdn) => rdn.map((part) => formatName([[part]])).sort());
  fc.assert(
    fc.property(text, (given) => {
      const outcome = outcomeOf(() => readSubject(given));
      if (outcome === 'accepted') expect(parts(written(given))).toEqual(parts(readSubject(given).name));
      else expect(outcome).toMatch(/^invalid-argument: The subject is not a name/);
    }),
    {seed: 7, numRuns: 1000},
  );
});
