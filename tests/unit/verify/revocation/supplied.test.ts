import {execFileSync} from 'node:child_process';
import * as x509 from '@peculiar/asn1-x509';
import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {findEntries} from '../../../../sdk/verify/revocation/crl/entries.ts';
import {loadCrls} from '../../../../sdk/verify/revocation/crl/supplied.ts';
import {certify, certifyCa, DAY, extension, party} from '../../../support/certificate-maker.ts';
import {
  crlAt,
  crlToPem,
  entry,
  entryMaker,
  makeCrl,
  numbered,
  pointAt,
  pointName,
  scoped,
  serialOf,
  type CrlShape,
} from '../../../support/revocation/crl-maker.ts';
import {ann, certifyAuthority, leafWith, outcome, root, unknownBecause} from './outcome.ts';

const {certificateHold, removeFromCRL} = x509.CRLReasons;
const REVOKED = /^revoked: /;
const POINT = 'ldap://ca.test/1';
const [leaf, other] = [leafWith(crlAt(POINT)), leafWith()];
const crl = (shape?: CrlShape): Buffer => makeCrl(root, shape);
const judge = (...crls: (Buffer | string)[]): Promise<string> => outcome(leaf, {crls});
const strange = extension('1.2.3.4', new x509.CRLNumber(1));
const listing = crl({entries: [entry(other), entry(leaf)]});

describe('files', () => {
  const pem = execFileSync('openssl', ['crl', '-inform', 'DER', '-text'], {input: listing}).toString();
  const foreign = makeCrl(party('Elsewhere'));

  test.each<[string, Buffer | string]>([
    ['DER', listing],
    ['joined DER', Buffer.concat([foreign, listing])],
    ["OpenSSL's text and PEM", pem],
    ['a bundle with BOM and CRLF', Buffer.from(`\uFEFF${crlToPem(foreign)}next:\n${pem}`.replaceAll('\n', '\r\n'))],
    ['UTF-16', Buffer.from(`\uFEFF${pem}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${pem}`, 'utf16le').swap16()],
  ])('reads %s', async (_, file) => {
    expect(await judge(file)).toMatch(/^revoked: The certificate of "Ann" was revoked on .* \(keyCompromise\)\.$/);
    expect(await outcome(leafWith(), {crls: [file]})).toBe('valid');
  });

  test.each<[string, Buffer | string]>([
    ['nothing', ''],
    ['a file name', 'root.crl'],
    ['a certificate', leaf],
    ['cut DER', listing.subarray(0, -1)],
    ['DER and then PEM', Buffer.concat([listing, Buffer.from(pem)])],
    ['cut PEM before whole PEM', pem.slice(0, -40) + pem],
    ['cut PEM', pem.slice(0, -40)],
  ])('names the entry that is %s', async (_, file) => {
    expect(await judge(crl(), file)).toMatch(/^invalid-options: Cannot read revocation\.crls\[1\]/);
  });

  test('no changed byte turns a listing into good news', async () => {
    const damage = fc.asyncProperty(fc.nat(listing.length - 1), fc.integer({min: 1, max: 255}), async (at, bits) => {
      const damaged = Buffer.from(listing);
      damaged[at]! ^= bits;
      expect(await judge(damaged)).toMatch(/^(invalid-options|revocation-unknown|revoked):/);
    });
    await fc.assert(damage, {seed: 6, numRuns: 150});
  });
});

describe('the index', () => {
  const serial = (number: number): Buffer => Buffer.of(1, number >> 16, number >> 8, number);
  const make = entryMaker();
  const large = crl({entries: Array.from({length: 30_000}, (_, index) => make(serial(2 * index)))});

  test('finds what is listed, and nothing else', () => {
    const [read] = loadCrls([large]);
    for (let number = 0; number < 60_000; number += 101)
      expect(findEntries(read!, read!.issuerKey, serial(number))).toHaveLength(1 - (number % 2));
  });

  test('is kept for the same file and for copies', () => {
    const [first] = loadCrls([large]);
    expect(loadCrls([large])[0]).toBe(first);
    expect(loadCrls([new Uint8Array(large)])[0]).toBe(first);
    expect(loadCrls([crlToPem(large)])[0]).toBe(loadCrls([crlToPem(large)])[0]);
  });

  test('is not lent to a copy that differs in the middle', async () => {
    expect(await judge(large)).toBe('valid');
    expect(await judge(Buffer.from(large).fill(7, 500_000, 500_001))).toMatch(unknownBecause('signature'));
  });

  test('follows a buffer that is written over', async () => {
    const buffer = Buffer.alloc(2 ** 21, '\n');
    buffer.write(crlToPem(large));
    expect(await judge(buffer)).toBe('valid');
    buffer.fill('\n').write(crlToPem(listing));
    expect(await judge(buffer)).toMatch(REVOKED);
  });

  test('sees through padding', async () => {
    expect(await judge(crl({entries: [make(Buffer.concat([Buffer.of(0), serialOf(leaf)]))]}))).toMatch(REVOKED);
  });
});

describe('scope and time', () => {
  const reasons = (flags: number): x509.Extension[] => [scoped({onlySomeReasons: new x509.Reason(flags)})];

  test.each<[string, CrlShape]>([
    ['out of date', {nextUpdate: Date.now() - 1000}],
    ['not valid before', {thisUpdate: Date.now() + DAY / 2}],
    ['no nextUpdate', {nextUpdate: null}],
    ['unknown critical extension 1.2.3.4', {extensions: [strange]}],
    ['an entry cannot be used', {entries: [entry(other, 1, strange)]}],
    ['does not cover', {extensions: [scoped({onlyContainsCACerts: true})]}],
    ['does not cover', {extensions: [scoped({onlyContainsAttributeCerts: true})]}],
    ['does not cover', {extensions: [scoped({distributionPoint: pointName('ldap://ca.test/2')})]}],
    ['only some reasons', {extensions: reasons(0x006)}],
    ['no complete CRL', {extensions: numbered(2, 1)}],
  ])('%s', async (cause, shape) => {
    expect(await judge(crl(shape))).toMatch(unknownBecause(cause));
  });

  test('no CRL is no status', async () => expect(await judge()).toMatch(unknownBecause('no complete CRL of "Root"')));

  test('partitions count where they fit', async () => {
    expect(await judge(crl({extensions: [scoped({distributionPoint: pointName(POINT)})]}))).toBe('valid');
    expect(await judge(crl({extensions: reasons(0x006)}), crl({extensions: reasons(0x1f8)}))).toBe('valid');
  });

  test('the CRL must be current at the time asked', async () => {
    const [then, old] = [
      Date.now() - 4 * DAY,
      crl({thisUpdate: Date.now() - 5 * DAY, nextUpdate: Date.now() - 3 * DAY}),
    ];
    expect(await outcome(leaf, {crls: [old, listing]}, {time: new Date(then)})).toBe('valid');
  });

  test('a newer CRL ends a hold, and nothing else', async () => {
    const newer = crl({thisUpdate: Date.now() - 1000});
    expect(await judge(crl({entries: [entry(leaf, certificateHold)]}), newer)).toBe('valid');
    expect(await judge(listing, newer)).toMatch(REVOKED);
  });

  test('a delta adds revocations and ends holds', async () => {
    const base = (...entries: Buffer[]): Buffer => crl({entries, extensions: numbered(5)});
    const delta = (reason: number, from = 5, by = root): Buffer =>
      makeCrl(by, {entries: [entry(leaf, reason)], extensions: numbered(7, from)});
    const held = base(entry(leaf, certificateHold));
    expect(await judge(base(), delta(1))).toMatch(REVOKED);
    expect(await judge(held, delta(removeFromCRL))).toBe('valid');
    expect(await judge(held, delta(removeFromCRL, 6))).toMatch(REVOKED);
    expect(await judge(held, delta(removeFromCRL, 5, party('Root')))).toMatch(REVOKED);
    expect(await judge(base(entry(leaf)), delta(removeFromCRL))).toMatch(REVOKED);
  });
});

describe('signers', () => {
  const [issuing, separate] = [party('Issuing'), party('Issuing')];
  const crlSign = {extensions: [extension(x509.id_ce_keyUsage, new x509.KeyUsage(x509.KeyUsageFlags.cRLSign))]};
  const [issued, authority] = [certify(ann, issuing), certifyAuthority(issuing, root)];
  const judgeWith = (crls: Buffer[], ...more: Buffer[]): Promise<string> =>
    outcome(issued, {crls}, {intermediates: [authority, ...more]});

  test('every certificate below the anchor is checked', async () => {
    expect(await judgeWith([crl(), makeCrl(issuing)])).toBe('valid');
    expect(await judgeWith([makeCrl(issuing)])).toMatch(unknownBecause('"Issuing" is revoked'));
    expect(await judgeWith([crl({entries: [entry(authority)]}), makeCrl(issuing)])).toMatch(/^revoked: .*"Issuing"/);
    expect(await judgeWith([makeCrl(issuing, {entries: [entry(issued)]})])).toMatch(REVOKED);
  });

  test('the CA needs cRLSign', async () => {
    const result = outcome(issued, {crls: [crl(), makeCrl(issuing)]}, {intermediates: [certifyCa(issuing, root)]});
    expect(await result).toMatch(unknownBecause('may not sign CRLs'));
  });

  test('a separate key needs cRLSign and a good status', async () => {
    const [signer, theirs] = [certify(separate, root, crlSign), makeCrl(separate)];
    expect(await judgeWith([crl(), theirs], signer)).toBe('valid');
    expect(await judgeWith([crl(), theirs])).toMatch(unknownBecause('signature'));
    expect(await judgeWith([crl(), theirs], certify(separate, root))).toMatch(unknownBecause('signature'));
    expect(await judgeWith([crl({entries: [entry(signer)]}), theirs], signer)).toMatch(unknownBecause('its signer'));
  });

  test('a separate key cannot vouch for itself', async () => {
    const result = judgeWith([crl(), makeCrl(separate)], certify(separate, issuing, crlSign));
    expect(await result).toMatch(unknownBecause('its signer'));
  });

  test('another CA cannot appoint a signer of the same name', async () => {
    const rival = party('Rival');
    const others = [certifyAuthority(rival, root), certify(separate, rival, crlSign)];
    expect(await judgeWith([crl(), makeCrl(rival), makeCrl(separate)], ...others)).toMatch(unknownBecause('signature'));
  });

  test('an indirect CRL tells issuers apart', async () => {
    const office = party('Office');
    const [officeName, rootName] = [office, root].map(({name}) => new x509.GeneralName({directoryName: name}));
    const delegating = leafWith(pointAt({cRLIssuer: [officeName!]}));
    const signer = certify(office, root, {extensions: [...crlSign.extensions, pointAt({cRLIssuer: [officeName!]})]});
    const ofRoot = extension(x509.id_ce_certificateIssuer, new x509.GeneralNames([rootName!]));
    const judgeIndirect = (entries: Buffer[], indirectCRL = true): Promise<string> => {
      const crls = [makeCrl(office, {entries, extensions: [scoped({indirectCRL, onlyContainsUserCerts: true})]})];
      return outcome(delegating, {crls}, {intermediates: [signer]});
    };
    expect(await judgeIndirect([entry(delegating), entry(other, 1, ofRoot)])).toBe('valid');
    expect(await judgeIndirect([entry(other, 1, ofRoot), entry(delegating)])).toMatch(REVOKED);
    expect(await judgeIndirect([entry(signer, 1, ofRoot)])).toMatch(unknownBecause('its signer'));
    expect(await judgeIndirect([], false)).toMatch(unknownBecause('does not cover'));
  });
});
