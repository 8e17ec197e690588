import {generateKeyPairSync, type KeyObject} from 'node:crypto';
import {id_mgf1, id_RSASSA_PSS, RsaSaPssParams, sha256} from '@peculiar/asn1-rsa';
import {AsnConvert} from '@peculiar/asn1-schema';
import {AlgorithmIdentifier, KeyUsage, KeyUsageFlags} from '@peculiar/asn1-x509';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {ca, certify, certifyCa, DAY, extension, opensslAccepts, party} from '../../../support/certificate-maker.ts';
import type {Shape} from '../../../support/certificate-maker.ts';
import {nextRsaKey} from '../../../support/rsa-keys.ts';
import {anchor, ann, issuing, outcome, root} from './outcome.ts';

const past = {notAfter: Date.now() - DAY};
const unknown = (critical: boolean) => extension('1.2.3.4', new KeyUsage(1), critical);
const sub = party('Sub');
const rolled = party('Issuing');

function chain(leaf: Shape = {}, issuer: Shape = {}, top: Shape = {}): Buffer[] {
  const authority = (shape: Shape): Shape => ({extensions: ca(), ...shape});
  return [certify(ann, issuing, leaf), certify(issuing, root, authority(issuer)), certify(root, root, authority(top))];
}

function signedWith(key: KeyObject, oid: string, hash: string | null, pss?: ArrayBuffer): Buffer[] {
  const issuer = party('Issuing', key);
  return [certify(ann, issuer, {algorithm: {oid, hash, pss}}), certifyCa(issuer, root), anchor];
}

const rsa = (await nextRsaKey(2048)).privateKey;
const rsa1024 = generateKeyPairSync('rsa', {modulusLength: 1024}).privateKey;
const dsa = generateKeyPairSync('dsa', {modulusLength: 1024, divisorLength: 160}).privateKey;
const p192 = generateKeyPairSync('ec', {namedCurve: 'prime192v1'}).privateKey;
const mask = new AlgorithmIdentifier({algorithm: id_mgf1, parameters: AsnConvert.serialize(sha256)});
const pss = AsnConvert.serialize(new RsaSaPssParams({hashAlgorithm: sha256, maskGenAlgorithm: mask, saltLength: 32}));
const lastCa = certify(issuing, root, {extensions: ca(0)});

test.each<[string, string, Buffer[]]>([
  ['a plain chain', 'valid', chain()],
  ['an expired leaf', 'certificate-expired', chain(past)],
  ['an expired CA', 'certificate-expired', chain({}, past)],
  ['an expired anchor', 'certificate-expired', chain({}, {}, past)],
  ['a leaf of tomorrow', 'certificate-not-yet-valid', chain({notBefore: Date.now() + DAY})],
  ['a forged leaf', 'certificate-signature', chain({forger: ann.key})],
  ['a forged CA', 'certificate-signature', chain({}, {forger: issuing.key})],
  ['a forged and expired leaf', 'certificate-signature', chain({...past, forger: ann.key})],
  ['a missing CA', 'certificate-untrusted', [certify(ann, issuing), anchor]],
  ["a root with the anchor's name", 'certificate-untrusted', [certify(ann, party('Root')), anchor]],
  ['a root that is only sent', 'certificate-untrusted', [...chain(), certifyCa(sub, sub)]],
  ['an issuer that is no CA', 'issuer-not-ca', chain({}, {extensions: []})],
  ['an anchor that is no CA', 'issuer-not-ca', chain({}, {}, {extensions: []})],
  ['an issuer of version 1', 'issuer-not-ca', chain({}, {version1: true})],
  ['an anchor of version 1', 'valid', chain({}, {}, {version1: true})],
  ['a CA that may sign only CRLs', 'issuer-not-ca', chain({}, {extensions: ca(undefined, KeyUsageFlags.cRLSign)})],
  ['a CA too many', 'path-length', [certify(ann, sub), certifyCa(sub, issuing), lastCa, anchor]],
  ['a CA too many for the anchor', 'path-length', chain({}, {}, {extensions: ca(0)})],
  ['a new key of the last CA', 'valid', [certify(ann, rolled), certifyCa(rolled, issuing), lastCa, anchor]],
  ['an unknown extension', 'valid', chain({extensions: [unknown(false)]})],
  ['a critical one', 'unknown-critical-extension', chain({extensions: [unknown(true)]})],
  ['a critical one in a CA', 'unknown-critical-extension', chain({}, {extensions: [...ca(), unknown(true)]})],
  ['an extension twice', 'certificate-malformed', chain({extensions: [...ca(), ...ca()]})],
  ['RSA with SHA-384', 'valid', signedWith(rsa, '1.2.840.113549.1.1.12', 'sha384')],
  ['RSA-PSS', 'valid', signedWith(rsa, id_RSASSA_PSS, 'sha256', pss)],
  ['Ed25519', 'valid', signedWith(generateKeyPairSync('ed25519').privateKey, '1.3.101.112', null)],
  ['RSA named as ECDSA', 'certificate-signature', signedWith(rsa, '1.2.840.10045.4.3.2', 'sha256')],
  ['an unknown algorithm', 'unsupported-algorithm', signedWith(rsa, '1.2.3.4', 'sha256')],
  ['SHA-1', 'weak-algorithm', signedWith(rsa, '1.2.840.113549.1.1.5', 'sha1')],
  ['MD5', 'weak-algorithm', signedWith(rsa, '1.2.840.113549.1.1.4', 'md5')],
  ['a CA with RSA-1024', 'weak-algorithm', signedWith(rsa1024, '1.2.840.113549.1.1.11', 'sha256')],
  ['a new CA with DSA-1024', 'weak-algorithm', signedWith(dsa, '1.2.840.10040.4.3', 'sha1')],
  ['a leaf with RSA-1024', 'weak-algorithm', [certify(party('Ann', rsa1024), root), anchor]],
  ['a leaf on P-192', 'weak-algorithm', [certify(party('Ann', p192), root), anchor]],
])('%s: %s, and OpenSSL agrees', async (_, expected, certificates) => {
  expect(await outcome(certificates)).toBe(expected);
  expect(await outcome(certificates), 'from the caches').toBe(expected);
  expect(opensslAccepts(certificates)).toBe(expected === 'valid');
});

test('DSA-1024 passes with SHA-1, and with nothing weaker, under a CA certified before 2014', async () => {
  const old = party('Old', dsa);
  const rest = [certify(old, root, {extensions: ca(), notBefore: Date.UTC(2010, 0)}), anchor];
  expect(await outcome([certify(ann, old, {algorithm: {oid: '1.2.840.10040.4.3', hash: 'sha1'}}), ...rest])).toBe(
    'valid',
  );
  const md5 = {algorithm: {oid: '1.2.840.113549.1.1.4', hash: 'md5'}, forger: rsa};
  expect(await outcome([certify(ann, old, md5), ...rest])).not.toBe('valid');
});

test('a chain seen before is judged again by the time, the anchors and the bytes of each call', async () => {
  const notAfter = Math.floor(Date.now() / 1000) * 1000 + DAY;
  const certificates = chain({notAfter});
  expect(await outcome(certificates, {time: new Date(notAfter + 999)})).toBe('valid');
  expect(await outcome(certificates, {time: new Date(notAfter + 1000)})).toBe('certificate-expired');
  expect(await outcome(certificates, {trustAnchors: [certifyCa(sub, sub)]})).toBe('certificate-untrusted');
  expect(await outcome(certificates, {intermediates: []})).toBe('certificate-untrusted');
  expect(await outcome(certificates, {revocation: {crls: []}})).toBe('revocation-unknown');
  const leaf = certificates[0]!;
  leaf[leaf.length - 1]! ^= 1;
  expect(await outcome(certificates)).toBe('certificate-signature');
});

test('a wrong length outside the signed part is refused', async () => {
  const leaf = certify(ann, root);
  leaf.writeUInt16BE(leaf.readUInt16BE(2) - 1, 2);
  expect(await outcome([leaf, anchor])).toBe('certificate-malformed');
});

test('no change to a byte of the signed part is accepted, and each has a code', async () => {
  const [leaf, ...rest] = chain() as [Buffer, ...Buffer[]];
  const signedBytes = fc.integer({min: 7, max: leaf.length - 90});
  const property = fc.asyncProperty(signedBytes, fc.integer({min: 1, max: 255}), async (at, bits) => {
    const changed = Buffer.from(leaf);
    changed[at]! ^= bits;
    expect(await outcome([changed, ...rest])).toMatch(/^certificate-[a-z]+$/);
  });
  await fc.assert(property, {seed: 5280, numRuns: 80});
});
