import {createHash} from 'node:crypto';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {parseCertificate} from '../../../../core/certificates/certificate.ts';
import {fromBase64, fromBase64Url, toBase64} from '../../../../core/encoding/base64.ts';
import {integer, NULL, octets, oid, sequence, tagged, utf8String} from '../../../../core/encoding/der.ts';
import {mayBeFor, readChallenges, toChallengeResponse} from '../../../../core/enrolment/challenge.ts';
import {displaces, nicknameOf, pairWithRequests} from '../../../../core/enrolment/pairing.ts';
import {readResponse} from '../../../../core/enrolment/response.ts';
import {listCandidates} from '../../../../core/keys/candidates.ts';
import {thumbprint} from '../../../../core/keys/public-key.ts';
import type {Token} from '../../../../core/messages/host.ts';
import {cmmfResponse, makeChallenge, openssl, pkcs7Response} from '../../../support/ca.ts';
import {intermediate, issue, root, toPem} from '../../../support/pki.ts';
import {outcomeOf} from '../outcome.ts';

const [holder, stranger] = [await issue({commonName: 'Ada'}), await issue()];
const {certificate} = holder;
const {spki} = parseCertificate(certificate);
const chain = [certificate, ...holder.chain];
const cmmf = cmmfResponse([certificate], [{requestId: integer(1)}]);
const pkcs7 = pkcs7Response(certificate);
const withStatus = (...fields: Uint8Array<ArrayBuffer>[]) =>
  toBase64(sequence(sequence(sequence(integer(0), ...fields))));
const requests = [{id: await thumbprint(spki), requestId: 1}];
const pair = (text: string, isImported = false) => pairWithRequests(readResponse(text), requests, () => isImported);

test.for(
  Object.entries({
    CMMF: cmmf,
    'CMMF with CRLF and indents': ` ${cmmf.replace(/.{64}/g, '$&\r\n\t')}\r\n`,
    'CMMF without padding': cmmf.replace(/=+$/, ''),
    'CMMF with an implicit tag': toBase64(
      sequence(
        tagged(1, ...holder.chain),
        sequence(sequence(integer(1), sequence(integer(1)), sequence(tagged(0, certificate)))),
      ),
    ),
    'PKCS#7 in PEM': pkcs7,
    'PKCS#7 in base64': pkcs7.replace(/-.*-/g, ''),
    'PKCS#7 labelled as a certificate, on one line': pkcs7.replaceAll('PKCS7', 'CERTIFICATE').replaceAll('\n', ''),
    "Netscape's sequence": openssl('nseq -toseq -in chain -out out', {chain: chain.map(toPem).join('')}).toString(),
    'PEM with a BOM, CRLF, words, a repeat and a stranger': `\ufeff${[...chain, certificate, stranger.certificate]
      .map((der) => `subject - issuer\n${toPem(der)}`.replaceAll('\n', '\r\n'))
      .join('')}`,
  }),
)('%s gives the certificate and its issuers', async ([, text]) => {
  expect(await pair(text)).toMatchObject([
    {certificate: {der: certificate}, issuers: [{der: intermediate.certificate}, {der: root.certificate}]},
  ]);
});

test('a response must answer open requests, unless it has been imported', async () => {
  const wrongId = cmmfResponse([certificate], [{requestId: integer(2)}]);
  for (const text of [
    toPem(stranger.certificate),
    toPem(root.certificate),
    cmmfResponse([certificate, stranger.certificate]),
    wrongId,
  ])
    await expect(pair(text)).rejects.toMatchObject({reason: 'key-unavailable'});
  expect(await pair(cmmf, true)).toEqual([]);
});

test('the nickname is the given one, or names the holder and the issuer', () => {
  const names = [null, ' ', 'Work\nkey'].map((given) => nicknameOf(parseCertificate(certificate), given));
  expect(names).toEqual(["Ada's Test Issuing CA ID", "Ada's Test Issuing CA ID", 'Work key']);
});

test("a CA that a site sends along cannot get into another key's chain", async () => {
  const known = parseCertificate(intermediate.certificate);
  expect(displaces({...known, subjectKeyId: undefined}, known)).toBe(true);
  expect(displaces({...known, subjectKeyId: 'ab'}, known)).toBe(false);
  expect(displaces(known, {...known, notAfter: 0})).toBe(false);

  const pin = {tries: 'unknown', minLength: 4, maxLength: 8, keypad: false} as const;
  const key = {publicKey: toBase64(spki), label: '', certificates: [toBase64(certificate)], schemes: []};
  const card: Token = {id: 'card', kind: 'card', label: '', pin, keys: [key], caCertificates: []};
  const enrolled: Token = {
    ...card,
    id: 'enrolled',
    keys: [{...key, enrolment: {usage: 'sign', exportable: true}}],
    caCertificates: holder.chain.map(toBase64),
  };
  const candidates = await listCandidates({tokens: [card, enrolled], caCertificates: [], problems: [], complete: true});
  expect(candidates.map(({chain: {length}}) => length)).toEqual([1, 3]);
});

const nested = (depth: number) => Buffer.from('3080'.repeat(depth) + '0000'.repeat(depth), 'hex').toString('base64');

test.for([
  ['', /^invalid-data: .*empty/],
  ['<html>', /neither base64 nor PEM/],
  [pkcs7 + toPem(certificate).slice(0, 99), /cut short/],
  [toBase64(Uint8Array.of(...certificate, 0)), /follows its end/],
  [withStatus(sequence(integer(2), sequence(utf8String('no such user')))), /refused the request \("no such user"\)/],
  [withStatus(sequence(integer(3))), /yet to grant/],
  [withStatus(sequence(integer(0)), sequence(tagged(1, sequence()))), /encrypted/],
  [withStatus(sequence(integer(2n ** 64n))), /too large/],
  [toPem(root.certificate).repeat(33), /over 32 parts/],
  [cmmfResponse(Array<typeof certificate>(31).fill(root.certificate)), /33 certificates/],
  [nested(20_000), /depth/],
  [toBase64(sequence(...Array<typeof NULL>(10_001).fill(NULL))), /node/],
  ['A'.repeat(128 * 1024 + 1), /^too-large/],
] as const)('bad response %# is refused with its cause', ([text, words]) => {
  expect(outcomeOf(() => readResponse(text))).toMatch(words);
});

const {challenge, response} = makeChallenge(spki, 0x80);

test('a challenge in the form of RFC 4210 is read and answered', () => {
  const [part] = readChallenges(challenge);
  const witness = new Uint8Array(createHash('sha1').update(Uint8Array.of(0, 0x80)).digest());
  expect(part).toMatchObject({hash: 'SHA-1', witness});
  expect([spki, parseCertificate(root.certificate).spki].map((key) => mayBeFor(part!, key))).toEqual([true, false]);
  expect(toChallengeResponse([Uint8Array.of(0, 0x80)])).toBe(response);
});

test("a challenge in NSS's form names its key, and may inherit its hash", () => {
  const modulus = fromBase64Url(holder.publicKey.export({format: 'jwk'}).n!);
  const fields = [octets(new Uint8Array(32)), tagged(4, sequence()), octets(modulus), octets(new Uint8Array(256))];
  const parts = [sequence(sequence(oid('2.16.840.1.101.3.4.2.1')), ...fields), sequence(...fields)];
  const [, second] = readChallenges(toBase64(sequence(...parts)));
  expect(second?.hash).toBe('SHA-256');
  expect([spki, parseCertificate(stranger.certificate).spki].map((key) => mayBeFor(second!, key))).toEqual([
    true,
    false,
  ]);
  expect(outcomeOf(() => readChallenges(toBase64(sequence(parts[1]!))))).toMatch(/one-way function/);
  expect(outcomeOf(() => readChallenges(toBase64(sequence(...Array<typeof NULL>(9).fill(parts[0]!)))))).toMatch(
    /1 to 8/,
  );
  expect(outcomeOf(() => readChallenges(nested(20_000)))).toMatch(/depth/);
});

test.for([
  ['CMMF', readResponse, cmmf],
  ['PKCS#7', readResponse, pkcs7.replace(/-.*-|\s/g, '')],
  ['a challenge', readChallenges, challenge],
] as const)('%s that is damaged is read or refused, and no part of it is taken for the whole', ([, read, text]) => {
  const bytes = fromBase64(text);
  const place = fc.oneof(fc.nat(40), fc.nat(bytes.length - 1));
  fc.assert(
    fc.property(fc.array(fc.tuple(place, fc.nat(255)), {minLength: 1, maxLength: 3}), place, (changes, end) => {
      const damaged = changes.reduce((before, [at, byte]) => before.with(at, byte), bytes);
      expect(outcomeOf(() => read(toBase64(damaged)))).toMatch(/^(accepted$|invalid-data: )/);
      expect(outcomeOf(() => read(toBase64(bytes.subarray(0, end))))).toMatch(/^invalid-data: /);
    }),
    {seed: 7, numRuns: 80},
  );
});
