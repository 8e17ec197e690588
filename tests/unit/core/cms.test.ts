import {constants, createHash, sign} from 'node:crypto';
import {describe, expect, test} from 'vitest';
import {toSignatureAlgorithm} from '../../../core/algorithms/signature.ts';
import {toCmsAlgorithm} from '../../../core/cms/algorithms.ts';
import {cmsSizeBound, prepareCms, type CmsContent} from '../../../core/cms/prepare.ts';
import {opensslCms, verifyCades} from '../../support/openssl-cms.ts';
import {issue, type Credential} from '../../support/pki.ts';

const CONTENT = Buffer.from('One line\r\nand another\n\x00\xff', 'latin1');
const [rsa, p256, p384, p521] = await Promise.all([
  issue({key: 'rsa2048'}),
  issue({key: 'p256'}),
  issue({key: 'p384'}),
  issue({key: 'p521'}),
]);

async function signCms(jwa: string, credential: Credential, content = CONTENT, claims: Partial<CmsContent> = {}) {
  const algorithm = toSignatureAlgorithm(jwa);
  const hash = `sha${jwa.slice(2)}`;
  const chain = [credential.certificate, ...credential.chain];
  const digest = new Uint8Array(createHash(hash).update(content).digest());
  const cms = await prepareCms({algorithm, chain, digest, signingTime: Date.now(), ...claims});
  const padding = jwa.startsWith('PS') && {padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: digest.length};
  const key = {key: credential.privateKey, dsaEncoding: 'ieee-p1363' as const, ...padding};
  const signature = new Uint8Array(sign(hash, cms.signingInput, key));
  const {before, after} = cms.finishAround(signature, content.length);
  return {chain, detached: Buffer.from(cms.finish(signature)), attached: Buffer.concat([before, content, after])};
}

const print = (signature: Uint8Array) => opensslCms(signature, '-cmsout', '-print').toString();
const toDer = (signature: Uint8Array) => opensslCms(signature, '-cmsout', '-outform', 'DER');

describe('CMS', () => {
  test.each([
    ...['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512'].map((jwa) => [jwa, rsa] as const),
    ['ES256', p256],
    ['ES384', p384],
    ['ES512', p521],
  ])('%s is valid CAdES in DER, detached and attached, and within its bound', async (jwa, credential) => {
    const mediaType = `text/${'x'.repeat(250)}`;
    const {chain, detached, attached} = await signCms(jwa, credential, CONTENT, {mediaType});
    expect(verifyCades(detached, CONTENT)).toEqual(CONTENT);
    expect(verifyCades(attached)).toEqual(CONTENT);
    expect(toDer(detached)).toEqual(detached);
    expect(toDer(attached)).toEqual(attached);
    expect(detached.length).toBeLessThanOrEqual(cmsSizeBound(chain));
  });

  test('does not verify for other content', async () => {
    const {detached} = await signCms('ES256', p256);
    expect(() => verifyCades(detached, CONTENT.subarray(1))).toThrow(/content verify error/);
  });

  test.each([0, 127, 128, 255, 256, 65_535, 65_536, 2 ** 24])('encloses %i bytes', async (size) => {
    const content = Buffer.alloc(size, 7);
    const {attached} = await signCms('ES256', p256, content);
    expect(verifyCades(attached).equals(content)).toBe(true);
    expect(toDer(attached).equals(attached)).toBe(true);
  });

  test.each([
    ['0001 0080', '3007 020101 02020080'],
    ['8000 7fff', '3009 0203008000 02027fff'],
    ['007f 00ff', '3007 02017f 020200ff'],
  ])('writes the ECDSA signature %s as the shortest positive integers', (raw, der) => {
    const bytes = (hex: string) => new Uint8Array(Buffer.from(hex.replaceAll(' ', ''), 'hex'));
    expect(toCmsAlgorithm(toSignatureAlgorithm('ES256')).toSignatureValue(bytes(raw))).toEqual(bytes(der));
  });

  test.each([
    ['2049-12-31T23:59:59.900Z', 'UTCTIME:Dec 31 23:59:59 2049 GMT'],
    ['2050-01-01T00:00:00.900Z', 'GENERALIZEDTIME:Jan  1 00:00:00 2050 GMT'],
  ])('writes the time %s', async (time, printed) => {
    const {detached} = await signCms('ES256', p256, CONTENT, {signingTime: Date.parse(time)});
    expect(print(detached)).toContain(printed);
  });

  test('states only the time, type and certificate that it is asked to', async () => {
    const claims = ['signingTime', 'UTF8STRING:text/csv', 'signingCertificateV2'];
    const full = print((await signCms('ES256', p256, CONTENT, {mediaType: 'text/csv'})).detached);
    const {detached} = await signCms('ES256', p256, CONTENT, {signingTime: undefined, bindsCertificate: false});
    expect(claims.filter((claim) => full.includes(claim))).toEqual(claims);
    expect(claims.filter((claim) => print(detached).includes(claim))).toEqual([]);
    expect(() => verifyCades(detached, CONTENT)).toThrow(/signing certificate/);
  });

  test.each([
    ['Ed25519', [p256.certificate], 'unsupported-algorithm'],
    ['ES256', [], 'key-mismatch'],
    ['ES256', [new Uint8Array([4, 1, 0])], 'invalid-data'],
  ])('refuses what it cannot write: case %#', async (jwa, chain, reason) => {
    const content = {algorithm: toSignatureAlgorithm(jwa), chain, digest: new Uint8Array(32)};
    await expect(prepareCms(content)).rejects.toMatchObject({reason});
  });
});
