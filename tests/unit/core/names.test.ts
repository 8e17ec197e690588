import 'reflect-metadata';
import {Name as X509Name} from '@peculiar/x509';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {matchesCaName, parseCaName} from '../../../core/certificates/ca-name.ts';
import {formatName, type Name} from '../../../core/certificates/name.ts';
import {parseName} from '../../../core/certificates/parse-name.ts';
import {outcomeOf} from './outcome.ts';

const [C, ST, O, CN, E] = ['2.5.4.6', '2.5.4.8', '2.5.4.10', '2.5.4.3', '1.2.840.113549.1.9.1'];
const values = {[C]: 'US', [ST]: 'Ohio', [O]: 'Test, Inc.', [CN]: 'Tést CA/1', [E]: 'ca@example.test'};
const name: Name = Object.entries(values).map(([oid, value]) => [{oid, value}]);
const der = new Uint8Array(
  new X509Name(Object.entries(values).map(([oid, value]) => ({[oid]: [{utf8String: value}]}))).toArrayBuffer(),
);

test.each([
  String.raw`emailAddress=ca@example.test,CN=Tést CA/1,O=Test\, Inc.,ST=Ohio,C=US`,
  String.raw`C=US, S=Ohio, O="Test, Inc.", CN=Tést CA/1, E=ca@example.test`,
  String.raw`  c = us ; st = OHIO ; o = "test,   inc." ; cn = TÉST  ca/1 ; email = CA@example.test `,
  String.raw`2.5.4.6=#13025553,OID.2.5.4.8=Ohio,O=Test\2C Inc.,CN=T\C3\A9st CA/1,E=ca@example.test`,
  String.raw`/C=US/ST=Ohio/O=Test, Inc./CN=T\xC3\xA9st CA/1/emailAddress=ca@example.test`,
  String.raw`/E=ca@example.test/CN=Tést CA\/1/O=Test, Inc./ST=Ohio/C=US/`,
  der,
])('matches the spelling %s', (spelling) => {
  expect(matchesCaName(parseCaName(spelling), name)).toBe(true);
});

test.each([
  'CN=Tést CA/1',
  'C=US,O="Test, Inc.",ST=Ohio,CN=Tést CA/1,E=ca@example.test',
  'C=US,ST=Ohio,O="Test, Inc.",CN=Test CA/1,E=ca@example.test',
  'C=US+ST=Ohio,O="Test, Inc.",CN=Tést CA/1,E=ca@example.test',
])('does not match the other name %s', (spelling) => {
  expect(matchesCaName(parseCaName(spelling), name)).toBe(false);
});

test('ignores the order within an RDN, and reads doubled quotes', () => {
  const multivalued = [
    [
      {oid: CN, value: 'a "b"'},
      {oid: O, value: 'c'},
    ],
  ];
  expect(matchesCaName(parseCaName('O=c + CN="a ""b"""'), multivalued)).toBe(true);
});

test.each([
  '',
  'Test CA',
  'CN=a,',
  'CN=a,,O=b',
  'CN="a',
  'CN=a\\',
  'CN=\\ff',
  'XX=a',
  'CN=' + 'a'.repeat(5000),
  '/CN=' + '/ '.repeat(2000) + '\\',
  'CN=' + ' '.repeat(4000) + '"',
  der.subarray(0, -1),
  Uint8Array.of(...der, 0),
  Uint8Array.of(2, 1, 0),
  Uint8Array.of(0x30, 0),
  new Uint8Array(0),
])('refuses malformed name %#', (spelling) => {
  expect(outcomeOf(() => parseCaName(spelling))).toMatch(/^invalid-argument: The CA name/);
});

test('reads whatever it writes', () => {
  const value = fc.oneof(fc.string({unit: 'binary'}), fc.string({unit: fc.constantFrom(...' #"+,;\\=/ax0\0\n')}));
  const attribute = fc.record({oid: fc.constantFrom(CN, O, E, '1.2.3'), value});
  const names = fc.array(fc.array(attribute, {minLength: 1, maxLength: 2}), {minLength: 1, maxLength: 4});
  fc.assert(
    fc.property(names, (written) => matchesCaName(parseCaName(formatName(written)), written)),
    {seed: 1, numRuns: 500},
  );
});

test.each(['\n', '\t', '\u00a0', ' ', ''])('text that looks like DER after %j stays text', (space) => {
  const written = [[{oid: CN, value: `${space}#13025553`}]];
  expect(parseName(formatName(written))).toEqual(written);
});
