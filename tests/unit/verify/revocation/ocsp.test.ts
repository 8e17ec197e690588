import * as x509 from '@peculiar/asn1-x509';
import {afterAll, describe, expect, test} from 'vitest';
import {OctetString} from '@peculiar/asn1-schema';
import {certify, DAY, extension, party, type Party, type Shape} from '../../../support/certificate-maker.ts';
import {crlAt, entry, makeCrl} from '../../../support/revocation/crl-maker.ts';
import {opensslRequest, opensslResponse, responderAt, type Responder} from '../../../support/revocation/responder.ts';
import {startStatusServer} from '../../../support/revocation/server.ts';
import {anchor, certifyAuthority, leafWith, moveClock, outcome, root, unknownBecause} from './outcome.ts';

const HOUR = DAY / 24;
const server = await startStatusServer();
afterAll(() => server.close());

/** A new certificate, and a responder that calls it good until `responder` is changed. */
function setUp(changes: Partial<Responder> = {}, ...extensions: x509.Extension[]) {
  const route = server.route((request) => opensslResponse(request, responder));
  const leaf = leafWith(responderAt(route.url), ...extensions);
  const responder: Responder = {ca: anchor, signer: [root, anchor], good: [leaf], ...changes};
  return {route, leaf, responder, judge: (time?: Date) => outcome(leaf, 'online', {time})};
}

describe('answers', () => {
  test.each([[[]], [['-resp_key_id', '-resp_no_certs']]])('good, with %j', async (flags) => {
    expect(await setUp({flags}).judge()).toBe('valid');
  });

  test('revoked is final', async () => {
    const crl = server.route(() => makeCrl(root));
    const {leaf, responder, judge} = setUp({good: []}, crlAt(crl.url));
    responder.revoked = [leaf];
    expect(await judge()).toMatch(/^revoked: .* on 2020-01-02T03:04:05.000Z \(keyCompromise\)/);
    expect(crl.hits).toBe(0);
  });

  test('unknown fails, unless a CRL knows', async () => {
    expect(await setUp({good: []}).judge()).toMatch(unknownBecause('does not know the certificate'));
    expect(await setUp({good: []}, crlAt(server.route(() => makeCrl(root)).url)).judge()).toBe('valid');
  });

  test('the next responder is asked when one fails', async () => {
    const {route, responder} = setUp();
    responder.good = [leafWith(responderAt(server.route().url, route.url))];
    expect(await outcome(responder.good[0]!, 'online')).toBe('valid');
  });

  test.each([[[]], [['-sha256']]])('one signed in advance counts, with %j', async (flags) => {
    const {route, leaf, responder, judge} = setUp();
    route.handler = () => opensslResponse(opensslRequest(leaf, anchor, ['-no_nonce', ...flags]), responder);
    expect(await judge()).toBe('valid');
  });

  test('one for a past time may be newer', async () => {
    expect(await setUp().judge(new Date(Date.now() - DAY))).toBe('valid');
  });
});

describe('refused answers', () => {
  test.each<[string, string[], number]>([
    ['out of date', ['-nmin', '60'], 2 * HOUR],
    ['no nextUpdate', [], HOUR],
    ['not valid before', ['-nmin', '60'], -HOUR],
    ['not signed by the CA', ['-badsig'], 0],
    ['SHA1', ['-rmd', 'sha1'], 0],
  ])('%s', async (cause, flags, shift) => {
    moveClock(shift);
    expect(await setUp({flags}).judge()).toMatch(unknownBecause(cause));
  });

  test('for another serial number, issuer or request', async () => {
    const {route, leaf, responder, judge} = setUp();
    const [other, namesake] = [leafWith(), certifyAuthority(party('Root'), root)];
    route.handler = () => opensslResponse(opensslRequest(other, anchor), {...responder, good: [other]});
    expect(await judge()).toMatch(unknownBecause('about another certificate'));
    route.handler = () => opensslResponse(opensslRequest(leaf, namesake), {...responder, ca: namesake});
    expect(await judge()).toMatch(unknownBecause('about another certificate'));
    route.handler = () => opensslResponse(opensslRequest(leaf, anchor, ['-nonce']), responder);
    expect(await judge()).toMatch(unknownBecause('another request'));
  });

  test.each([
    ['tryLater', Buffer.from('30030a0103', 'hex')],
    ['a field is missing', Buffer.from('30030a0100', 'hex')],
    ['not DER', Buffer.from('<html>')],
    ['larger than 262144 bytes', Buffer.alloc(262_145)],
  ])('%s', async (cause, body) => {
    expect(await outcome(leafWith(responderAt(server.route(() => body).url)), 'online')).toMatch(unknownBecause(cause));
  });
});

describe('delegated responders', () => {
  const delegate = party('Responder');
  const purpose = (oid: string): x509.Extension => extension(x509.id_ce_extKeyUsage, new x509.ExtendedKeyUsage([oid]));
  const signing = purpose(x509.id_kp_OCSPSigning);
  const noCheck = new x509.Extension({extnID: '1.3.6.1.5.5.7.48.1.5', extnValue: new OctetString(Uint8Array.of(5, 0))});
  const judgeBy = (certificate: Buffer): Promise<string> => setUp({signer: [delegate, certificate]}).judge();

  test('one that the CA appointed counts', async () => {
    expect(await judgeBy(certify(delegate, root, {extensions: [signing]}))).toBe('valid');
  });

  test.each<[string, Shape, Party?]>([
    ['not for signing OCSP', {}],
    ['not for signing OCSP', {extensions: [purpose('2.5.29.37.0')]}],
    ['not for signing OCSP', {extensions: [signing, extension(x509.id_ce_keyUsage, new x509.KeyUsage(4))]}],
    ['not in date', {extensions: [signing], notAfter: Date.now() - HOUR}],
    ['not in date', {extensions: [signing], notBefore: Date.now() + HOUR}],
    ['unknown critical', {extensions: [signing, extension('1.2.3.4', new x509.CRLNumber(1))]}],
    ['same CA', {extensions: [signing]}, party('Root')],
    ['same CA', {extensions: [signing]}, delegate],
  ])('%s', async (cause, shape, issuer = root) => {
    expect(await judgeBy(certify(delegate, issuer, shape))).toMatch(unknownBecause(cause));
  });

  test('its own status is asked, unless the CA says not to', async () => {
    const crl = server.route(() => makeCrl(root, {entries: [entry(revoked)]}));
    const appoint = (...more: x509.Extension[]): Buffer => certify(delegate, root, {extensions: [signing, ...more]});
    const revoked = appoint(crlAt(crl.url));
    expect(await judgeBy(appoint(crlAt(crl.url), noCheck))).toBe('valid');
    expect(crl.hits).toBe(0);
    expect(await judgeBy(appoint(crlAt(crl.url)))).toBe('valid');
    expect(await judgeBy(revoked)).toMatch(unknownBecause("responder's certificate is revoked"));
  });

  test('it cannot vouch for itself', async () => {
    const {route, responder, judge} = setUp();
    responder.signer = [delegate, certify(delegate, root, {extensions: [signing, responderAt(route.url)]})];
    responder.good!.push(responder.signer[1]);
    expect(await judge()).toMatch(unknownBecause('of unknown status'));
  });
});

describe('caching', () => {
  test('one request serves all callers until nextUpdate', async () => {
    const {route, leaf, responder, judge} = setUp({flags: ['-nmin', '60']});
    expect(await Promise.all([judge(), judge(), judge()])).toEqual(['valid', 'valid', 'valid']);
    Object.assign(responder, {good: [], revoked: [leaf], flags: ['-ndays', '1']});
    moveClock(HOUR / 2);
    expect([await judge(), route.hits]).toEqual(['valid', 1]);
    moveClock(HOUR);
    expect(await judge()).toMatch(/^revoked/);
  });

  test('neither a refused answer nor one without nextUpdate is kept', async () => {
    const {route, responder, judge} = setUp({flags: ['-badsig', '-ndays', '1']});
    expect(await judge()).toMatch(unknownBecause('not signed'));
    responder.flags = [];
    expect([await judge(), await judge(), route.hits]).toEqual(['valid', 'valid', 3]);
  });
});
