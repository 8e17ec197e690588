import {gzipSync} from 'node:zlib';
import * as x509 from '@peculiar/asn1-x509';
import {afterAll, describe, expect, onTestFinished, test, vi} from 'vitest';
import {download} from '../../../../sdk/verify/revocation/http.ts';
import {certify, DAY, party} from '../../../support/certificate-maker.ts';
import {crlAt, crlToPem, entry, makeCrl, numbered, pointAt, pointName} from '../../../support/revocation/crl-maker.ts';
import {responderAt} from '../../../support/revocation/responder.ts';
import {startStatusServer, type Handler, type Route} from '../../../support/revocation/server.ts';
import {ann, certifyAuthority, leafWith, moveClock, outcome, root, unknownBecause} from './outcome.ts';

const server = await startStatusServer();
afterAll(() => server.close());

const redirectTo = (location: string): Route => server.route((_, reply) => void reply.writeHead(302, {location}).end());
const judgeAt = (...addresses: string[]): Promise<string> => outcome(leafWith(crlAt(...addresses)), 'online');

describe('CRLs online', () => {
  test('one download serves every certificate until nextUpdate', async () => {
    const route = server.route(() => makeCrl(root, {entries: [entry(revoked)]}));
    const revoked = leafWith(responderAt(server.route().url), crlAt(route.url));
    expect(await Promise.all([judgeAt(route.url), judgeAt(route.url)])).toEqual(['valid', 'valid']);
    expect(await outcome(revoked, 'online')).toMatch(/^revoked/);
    expect(route.hits).toBe(1);
    moveClock(2 * DAY);
    expect([await judgeAt(route.url), route.hits]).toEqual(['valid', 2]);
  });

  test('a forged or stale one is refused and not kept', async () => {
    const route = server.route(() => makeCrl(party('Root')));
    expect(await judgeAt(route.url)).toMatch(unknownBecause('signature'));
    route.handler = () => makeCrl(root, {nextUpdate: Date.now() - 1000});
    expect(await judgeAt(route.url)).toMatch(unknownBecause('out of date'));
    route.handler = () => crlToPem(makeCrl(root));
    expect(await judgeAt(route.url)).toBe('valid');
  });

  test('a mirror steps in, and is then preferred', async () => {
    const [down, mirror] = [server.route(), server.route(() => makeCrl(root))];
    expect(await judgeAt(down.url)).toMatch(unknownBecause('HTTP 503'));
    expect([await judgeAt(down.url, mirror.url), await judgeAt(down.url, mirror.url)]).toEqual(['valid', 'valid']);
    expect(down.hits).toBe(2);
  });

  test('a delta is fetched only for an authentic CRL', async () => {
    const delta = server.route(() => makeCrl(root, {entries: [entry(leaf)], extensions: numbered(2, 1)}));
    const extensions = [...numbered(1), pointAt({distributionPoint: pointName(delta.url)}, x509.id_ce_freshestCRL)];
    const base = server.route(() => makeCrl(party('Root'), {extensions}));
    const leaf = leafWith(crlAt(base.url));
    expect(await outcome(leaf, 'online')).toMatch(unknownBecause('signature'));
    expect(delta.hits).toBe(0);
    base.handler = () => makeCrl(root, {extensions});
    expect(await outcome(leaf, 'online')).toMatch(/^revoked/);
  });

  test('a failed address is not tried again for another path', async () => {
    const [down, rootCrl, issuing] = [server.route(), server.route(() => makeCrl(root)), party('Issuing')];
    const intermediates = [1, 2].map(() => certifyAuthority(issuing, root, crlAt(rootCrl.url)));
    const leaf = certify(ann, issuing, {extensions: [crlAt(down.url)]});
    expect(await outcome(leaf, 'online', {intermediates})).toMatch(unknownBecause('HTTP 503'));
    expect(down.hits).toBe(1);
  });

  test('a heap of CRLs is refused', async () => {
    const route = server.route(() => Buffer.concat(Array(9).fill(makeCrl(root))));
    expect(await judgeAt(route.url)).toMatch(unknownBecause('more than 8 CRLs'));
  });

  test('a certificate without an HTTP address has no status', async () => {
    expect(await judgeAt(server.route().url.replace('http', 'ldap'))).toMatch(unknownBecause('names no CRL'));
  });
});

test('nothing is fetched for an untrusted or expired certificate, a revoked CA, or supplied CRLs', async () => {
  const bait = server.route();
  const extensions = [responderAt(bait.url), crlAt(bait.url)];
  expect(await outcome(certify(ann, party('Root'), {extensions}), 'online')).toMatch(/^certificate-/);
  expect(await outcome(certify(ann, root, {extensions, notAfter: Date.now() - DAY}), 'online')).toMatch(
    /^certificate-/,
  );
  expect(await outcome(leafWith(...extensions), {crls: []})).toMatch(unknownBecause('no complete CRL'));
  const issuing = party('Issuing');
  const rootCrl = server.route(() => makeCrl(root, {entries: intermediates.map((listed) => entry(listed))}));
  const intermediates = [certifyAuthority(issuing, root, crlAt(rootCrl.url))];
  expect(await outcome(certify(ann, issuing, {extensions}), 'online', {intermediates})).toMatch(/^revoked/);
  expect(bait.hits).toBe(0);
});

describe('HTTP', () => {
  const get = (handler: Handler, timeoutMs = 60_000): Promise<Buffer> =>
    download(server.route(handler).url, {maxBytes: 1000, timeoutMs});

  test('three redirects are followed, and not four', async () => {
    const third = redirectTo(redirectTo(redirectTo(server.route(() => makeCrl(root)).url).url).url);
    expect(await judgeAt(third.url)).toBe('valid');
    expect(await judgeAt(redirectTo(third.url).url)).toMatch(unknownBecause('more than 3 times'));
  });

  test('a redirect stays on its host', async () => {
    const target = server.route(() => makeCrl(root));
    for (const location of [target.url.replace('127.0.0.1', 'localhost'), 'data:,x'])
      expect(await judgeAt(redirectTo(location).url)).toMatch(unknownBecause('away from its host'));
    expect(target.hits).toBe(0);
  });

  test.each<[string, Handler]>([
    ['announced', (_, reply) => reply.writeHead(200, {'content-length': 1001}).flushHeaders()],
    ['endless', (_, reply) => void reply.write(Buffer.alloc(1001))],
    [
      'compressed',
      (_, reply) => void reply.writeHead(200, {'content-encoding': 'gzip'}).end(gzipSync(Buffer.alloc(1001))),
    ],
  ])('an answer past the limit is dropped: %s', async (_, handler) => {
    await expect(get(handler)).rejects.toThrow('larger than 1000 bytes');
  });

  test('an answer that never ends times out', async () => {
    await expect(get((_, reply) => void reply.write('0'), 100)).rejects.toThrow('timed out after 0.1 s');
  });

  test('silence times out sooner', async () => {
    vi.useFakeTimers({toFake: ['setTimeout', 'clearTimeout']});
    onTestFinished(() => void vi.useRealTimers());
    await expect(get(() => void vi.advanceTimersByTime(10_000))).rejects.toThrow('silent for 10 s');
  });
});
