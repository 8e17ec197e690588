import {constants, sign, X509Certificate} from 'node:crypto';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import type {SignatureAlgorithm} from '../../../../core/algorithms/signature.ts';
import {toHex} from '../../../../core/encoding/base64.ts';
import type {Bytes} from '../../../../core/encoding/bytes.ts';
import {prepareCrmf, toCrmfRequest, type CrmfContent} from '../../../../core/enrolment/crmf.ts';
import {readEscrowCertificate} from '../../../../core/enrolment/escrow.ts';
import {nameKeyType, readKeySpec} from '../../../../core/enrolment/key-spec.ts';
import {readKeyTriple} from '../../../../core/enrolment/key-triples.ts';
import {preparePkcs10} from '../../../../core/enrolment/pkcs10.ts';
import {readResponse} from '../../../../core/enrolment/response.ts';
import {readSubject} from '../../../../core/enrolment/subject.ts';
import {answerCrmf, certifyTemplate, openssl, readCrmf} from '../../../support/ca.ts';
import {issue, toPem, type Credential} from '../../../support/pki.ts';
import {hasSharedData, sharedData} from '../../../support/shared-data.ts';
import {outcomeOf} from '../outcome.ts';

const KEYS = {
  'RSA 2048': await issue({key: 'rsa2048'}),
  'P-256': await issue({key: 'p256'}),
  'P-384': await issue({key: 'p384'}),
  'P-521': await issue({key: 'p521'}),
};
const keyOf = (name: string) => KEYS[name as keyof typeof KEYS];
const spkiOf = ({publicKey}: Credential) => new Uint8Array(publicKey.export({type: 'spki', format: 'der'}));
const specOf = (keyGenAlg: string, keySize = 2048, keyParams: string | null = null) =>
  readKeyTriple({keySize, keyParams, keyGenAlg});
const ESCROWED = {iv: btoa('i'.repeat(16)), wrappedKey: btoa('w'.repeat(256)), ciphertext: btoa('c'.repeat(1232))};

function signAsCard({privateKey: key}: Credential, {scheme, hash}: SignatureAlgorithm, data: Bytes): Bytes {
  const pss = scheme === 'RSA-PSS' && {
    padding: constants.RSA_PKCS1_PSS_PADDING,
    saltLength: constants.RSA_PSS_SALTLEN_DIGEST,
  };
  return new Uint8Array(sign(hash?.replace('-', ''), data, {key, dsaEncoding: 'ieee-p1363', ...pss}));
}

function requestFor(spec: CrmfContent['spec'], more: Partial<CrmfContent> = {}, signer?: Credential): string {
  const key = keyOf(nameKeyType(spec.key));
  const prepared = prepareCrmf({requestId: 0, subject: readSubject('CN=x'), spec, publicKey: spkiOf(key), ...more});
  return toCrmfRequest([prepared.finish(spec.proof && signAsCard(signer ?? key, spec.proof, prepared.signingInput))]);
}

/** The depth and type of each value, and each OID. */
function outline(der: Uint8Array | undefined): string[] {
  const lines = openssl('asn1parse -inform DER -in der', {der: der ?? ''})
    .toString()
    .trim()
    .split('\n');
  return lines.map((line) =>
    line.replace(/^.*?(d=\d+).*?(cons|prim):|(?<=INTEGER).*|(?<=OCTET STRING).*/g, '$1').replace(/\s+/g, ' '),
  );
}
const realRequest = (name: string) =>
  readCrmf(readFileSync(join(sharedData, 'crmf', `crmf-request-${name}.b64`), 'utf8'))[0]!;

test.for([
  ['rsa-dual-use', 2048, null, 'Digital Signature, Non Repudiation, Key Encipherment'],
  [' RSA-Sign ', 2048, '', 'Digital Signature'],
  ['ec-nonrepudiation', 1024, null, 'Non Repudiation'],
  ['ec-sign-nonrepudiation', 256, 'popcert=AAAA; curve=nistp384', 'Digital Signature, Non Repudiation'],
  ['ec-dual-use', 0, 'curve=secp521r1', 'Digital Signature, Non Repudiation, Key Agreement'],
  ['ec-ex', 256, 'curve=prime256v1', 'Key Agreement'],
] as const)("OpenSSL's CMP server accepts %s, and its answer is read", ([keyGenAlg, keySize, keyParams, usage]) => {
  const [message] = readCrmf(requestFor(specOf(keyGenAlg, keySize, keyParams), {regToken: 'tök', authenticator: ''}));
  const certificate = certifyTemplate(message!);
  expect(new X509Certificate(certificate).subject).toBe('CN=x');
  const printed = openssl('x509 -inform DER -in certificate -noout -ext keyUsage', {certificate}).toString();
  expect(printed).toBe(`X509v3 Key Usage: critical\n    ${usage}\n`);
  const {answers, certificates} = readResponse(Buffer.from(answerCrmf(message!, certificate)).toString('base64'));
  expect(answers).toMatchObject([{requestId: 0n, certificate: {der: certificate}}]);
  expect(certificates).toHaveLength(2);
});

test("OpenSSL's CMP server refuses another key's proof", async () => {
  const [message] = readCrmf(requestFor(specOf('ec-sign', 256), {}, await issue({key: 'p256'})));
  expect(() => answerCrmf(message!)).toThrow(/refused the proof/);
});

test('rsa-ex is proved by its escrow, or else awaits a challenge', () => {
  const [escrowed, plain] = [{escrowed: ESCROWED}, {}].map((more) => readCrmf(requestFor(specOf('rsa-ex'), more))[0]!);
  expect([toHex(escrowed!.proof), escrowed!.controls.length]).toEqual(['a203800100', 1]);
  expect([toHex(plain!.proof), plain!.controls.length]).toEqual(['a203810101', 0]);
});

test.skipIf(!hasSharedData).for(['1', '2'])('a request has the structure of the real request %s', (name) => {
  const [ours] = readCrmf(requestFor(specOf('rsa-dual-use'), {regToken: 'regToken', authenticator: 'authenticator'}));
  const real = realRequest(name);
  expect(outline(ours?.der)).toEqual(outline(real.der).map((line) => line.replace('sha1', 'sha256')));
  expect(ours).toMatchObject({subject: real.subject, extensions: real.extensions, controls: real.controls});
});

test.skipIf(!hasSharedData)('the archive control has the structure of a real one', () => {
  const [ours] = readCrmf(requestFor(specOf('rsa-ex'), {escrowed: ESCROWED}));
  const real = outline(realRequest('key-archival').controls[0]);
  expect(outline(ours?.controls[0])).toEqual(real.map((line) => line.replace('des-ede3', 'aes-256')));
});

test.for([
  ['dsa-sign', 2048, null, /DSA keys \(dsa-sign\)/],
  ['dh-ex', 2048, null, /DH keys \(dh-ex\)/],
  ['rsa-sign', 1024, null, /RSA with 1024 bits is too weak/],
  ['rsa-sign', 1e9, null, /is not supported/],
  ['rsa-constructor', 2048, null, /keyGenAlg "rsa-constructor"/],
  ['ec-sign', 256, 'curve=sect163k1', /curve sect163k1/],
  ['ec-sign', 7, null, /has no curve/],
] as const)('%s of %i bits with %s is refused by name', ([keyGenAlg, keySize, keyParams, words]) => {
  const outcome = outcomeOf(() => specOf(keyGenAlg, keySize, keyParams));
  expect(outcome).toMatch(/^unsupported-algorithm: /);
  expect(outcome).toMatch(words);
});

test.for(['RS256', 'RS512', 'PS384', 'ES256', 'ES512'])('OpenSSL verifies a PKCS#10 request in %s', (algorithm) => {
  const spec = readKeySpec(algorithm, ['contentCommitment', 'digitalSignature']);
  const key = keyOf(nameKeyType(spec.key));
  const subject = readSubject('CN=Zoë, E=zoe@example.test, C=NL');
  const prepared = preparePkcs10({subject, spec, publicKey: spkiOf(key), challengePassword: 'open sesame'});
  const csr = prepared.finish(signAsCard(key, spec.proof, prepared.signingInput));
  const printed = openssl('req -in csr -verify -text -noout -nameopt RFC2253,-esc_msb', {csr}).toString();
  expect(printed).toContain('Subject: CN=Zoë,emailAddress=zoe@example.test,C=NL');
  expect(printed).toMatch(/challengePassword *:open sesame[^]*Digital Signature, Non Repudiation\n[^]*verify OK/);
});

test('a key must be able to do what it is to be certified for', () => {
  expect(outcomeOf(() => readKeySpec('ES256', 'keyEncipherment'))).toMatch(/^invalid-argument: keyUsage of an EC key/);
  expect(outcomeOf(() => readKeySpec('RS256', []))).toMatch(/^invalid-argument/);
  expect(outcomeOf(() => readKeySpec('Ed25519', 'digitalSignature'))).toMatch(/^unsupported-algorithm/);
});

test('an escrow authority needs an RSA key', () => {
  const {certificate} = KEYS['RSA 2048'];
  expect(readEscrowCertificate(toPem(certificate)).der).toEqual(certificate);
  expect(outcomeOf(() => readEscrowCertificate(toPem(KEYS['P-256'].certificate)))).toMatch(/must be RSA/);
});
