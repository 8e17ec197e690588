import {execFileSync} from 'node:child_process';
import {sign} from 'node:crypto';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {toSignatureAlgorithm} from '../../../core/algorithms/signature.ts';
import {parseCertificate} from '../../../core/certificates/certificate.ts';
import {utf8} from '../../../core/encoding/bytes.ts';
import {fitsAlgorithm, parsePublicKey} from '../../../core/keys/public-key.ts';
import {prepareTextSignature, textAlgorithms} from '../../../core/sign-text/signature.ts';
import {issue, root, type Credential} from '../../support/pki.ts';
import {hasSharedData, sharedData} from '../../support/shared-data.ts';
import {printSignedText, verifySignedText} from '../../support/sign-text.ts';

const TEXT = utf8('I agree.\n');
const rsa = await issue({key: 'rsa2048'});

async function signText({certificate, chain, privateKey: key}: Credential, hash: 'SHA-1' | 'SHA-256') {
  const certificates = [certificate, ...chain].map(parseCertificate);
  const publicKey = parsePublicKey(certificates[0]!.spki);
  const algorithm = textAlgorithms(hash).find((each) => fitsAlgorithm(publicKey, each))!;
  const pkcs7 = await prepareTextSignature(TEXT, algorithm, certificates, Date.now());
  return pkcs7.finish(new Uint8Array(sign(hash, pkcs7.signingInput, {key, dsaEncoding: 'ieee-p1363'})));
}

/** Each value's depth, type and OID, apart from the certificates and the signer's name. */
function outlineOf(base64: string): string[] {
  const input = Buffer.from(base64, 'base64');
  const parsed = execFileSync('openssl', ['asn1parse', '-inform', 'DER'], {input, encoding: 'utf8'});
  const outline = parsed.replace(/^.*?d=(\d+).*?(?:prim|cons): (OBJECT.*|[^:\n]*?) *(?::.*|\[HEX.*)?$/gm, '$1 $2');
  return outline
    .replace(/^(3 cont \[ 0 \]\n)[^]*?(?=^3 SET)/m, '$1')
    .replace(/^(5 SEQUENCE\n)6 SEQUENCE\n[^]*?(?=^6 INTEGER)/m, '$1')
    .replace(/ +/g, ' ')
    .trim()
    .split('\n');
}

const subjectsOf = (result: string) => printSignedText(result).match(/(?<=subject: ).*/g);

test.for([
  ['rsa2048', 'SHA-256'],
  ['rsa2048', 'SHA-1'],
  ['p256', 'SHA-1'],
  ['p384', 'SHA-256'],
  ['p521', 'SHA-256'],
] as const)('OpenSSL and NSS accept %s with %s', async ([key, hash]) => {
  verifySignedText(await signText(key === 'rsa2048' ? rsa : await issue({key}), hash), TEXT);
});

test('the signature does not hold for another text', async () => {
  const result = await signText(rsa, 'SHA-256');
  expect(() => verifySignedText(result, utf8('I agree.'))).toThrow('verif');
});

test.runIf(hasSharedData)('the structure is that of Firefox 3.6', async () => {
  const firefox = outlineOf(readFileSync(join(sharedData, 'crmf', 'signtext-firefox-3.6.6.b64'), 'utf8'));
  expect(firefox).toContain('7 OBJECT :messageDigest');
  expect(outlineOf(await signText(rsa, 'SHA-1'))).toEqual(firefox);
});

test('there are three attributes, no content, and NULL after each algorithm', async () => {
  const names = outlineOf(await signText(rsa, 'SHA-256')).flatMap((line) => /(?<=:).*|NULL/.exec(line) ?? []);
  expect(names.join(' ')).toBe(
    'pkcs7-signedData sha256 NULL pkcs7-data sha256 NULL contentType pkcs7-data signingTime messageDigest rsaEncryption NULL',
  );
});

test('the chain has the signer first and no root, unless that is the signer', async () => {
  expect(subjectsOf(await signText(rsa, 'SHA-256'))).toEqual([
    expect.stringContaining('Test Cardholder'),
    expect.not.stringContaining('Root'),
  ]);
  expect(subjectsOf(await signText(root, 'SHA-256'))).toEqual([expect.stringContaining('Root')]);
});

test('no other call can ask for SHA-1', () => {
  expect(() => toSignatureAlgorithm({name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-1'})).toThrow('not supported');
});
