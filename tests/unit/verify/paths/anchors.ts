import {describe, expect, test} from 'vitest';
import {validateCertificate} from '../../../../sdk/verify/path/validate.ts';
import type {Trust} from '../../../../sdk/verify/trust.ts';
import {certify, certifyCa, party, runOpenssl} from '../../../support/certificate-maker.ts';
import {toPem} from '../../../support/pki.ts';
import {anchor, ann, issuing, outcome, root} from './outcome.ts';

const leaf = certify(ann, root);
const stranger = party('Stranger');
const both = [certifyCa(stranger, stranger), anchor];
const pem = both.map(toPem).join('');
const p7b = (form: string, list = both): Buffer =>
  runOpenssl(['crl2pkcs7', '-nocrl', '-certfile', 'list', '-outform', form], {list}).output;
const validate = (trust: object) => validateCertificate(leaf, {revocation: 'none', ...trust} as Trust);

test.each<[string, string | Uint8Array]>([
  ['PEM', pem],
  ['PEM bytes with a BOM and CRLF', Buffer.from(`\uFEFF${pem.replaceAll('\n', '\r\n')}`)],
  ['PEM in UTF-16', Buffer.from(`\uFEFF${pem}`, 'utf16le')],
  ['PEM in big-endian UTF-16', Buffer.from(`\uFEFF${pem}`, 'utf16le').swap16()],
  ['PEM among text', Buffer.from(both.map((der, index) => `${index} s:Zürich\n------\n${toPem(der)}`).join('\n'))],
  ['PEM on one line', pem.replaceAll('\n', ' ')],
  ['PEM beside a key', `${String(ann.key.export({type: 'pkcs8', format: 'pem'}))}${pem}`],
  ['bare base64', anchor.toString('base64')],
  ['DER', new Uint8Array(anchor)],
  ['DER files joined, with a line end', Buffer.concat([...both, Buffer.from('\r\n')])],
  ['.p7b in DER', p7b('DER')],
  ['.p7b in PEM', p7b('PEM')],
  ['.p7b labelled as a certificate', String(p7b('PEM')).replaceAll('PKCS7', 'CERTIFICATE')],
  ['.p7b of 250', p7b('DER', [...Array<Buffer>(249).fill(both[0]!), anchor])],
])('an anchor is found in %s', async (_, file) => {
  expect((await validate({trustAnchors: [file]})).map((entry) => entry.pem)).toEqual([leaf, anchor].map(toPem));
});

describe('options', () => {
  test.each<[object, RegExp]>([
    [{trustAnchors: undefined}, /trustAnchors must be/],
    [{trustAnchors: []}, /not empty/],
    [{trustAnchors: pem}, /must be a list/],
    [{trustAnchors: [pem, 'roots.pem']}, /trustAnchors\[1\].*Give the content/],
    [{trustAnchors: [pem.slice(0, -40)]}, /block 2 has no END/],
    [{trustAnchors: [pem.slice(40)]}, /no BEGIN/],
    [{trustAnchors: [pem.replace('MII', 'M?I')]}, /block 1 is not base64/],
    [{trustAnchors: [pem.replaceAll('CERTIFICATE', 'TRUSTED CERTIFICATE')]}, /trust settings/],
    [{intermediates: [anchor.subarray(0, 200)]}, /intermediates\[0\].*cut short/],
    [{revocation: undefined}, /revocation must be/],
    [{revocation: 'off'}, /revocation must be/],
    [{time: new Date('never')}, /time must be/],
    [{policies: []}, /policies must be/],
    [{policies: ['high']}, /policies must be/],
  ])('fault %# is refused, with its cause', async (change, message) => {
    await expect(validate({trustAnchors: [pem], ...change})).rejects.toMatchObject({
      code: 'invalid-options',
      message: expect.stringMatching(message),
    });
  });
});

test('any certificate may be an anchor: an issuing CA, or the leaf itself', async () => {
  expect(await outcome([certify(ann, issuing), certifyCa(issuing, root)])).toBe('valid');
  expect(await outcome([leaf, leaf])).toBe('valid');
  expect(await outcome([leaf, leaf], {policies: ['1.2.3']})).toBe('policy');
});

test('a caller who changes a result does not change the next', async () => {
  const first = await validate({trustAnchors: [pem]});
  const copy = structuredClone(first);
  first[0]!.notAfter.setTime(0);
  first[0]!.subject = 'CN=Mallory';
  expect(await validate({trustAnchors: [pem]})).toEqual(copy);
});
