import {createHash, createPrivateKey, generateKeyPairSync, X509Certificate} from 'node:crypto';
import {execFileSync} from 'node:child_process';
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import fc from 'fast-check';
import {CompactSign, GeneralSign} from 'jose';
import {describe, expect, test} from 'vitest';
import {createNonce, verifyJws, verifyLogin} from '../../../../sdk/verify/index.ts';
import {intermediate, issue, pivCredentials, type Credential} from '../../../support/pki.ts';
import {hasSharedData, sharedData} from '../../../support/shared-data.ts';
import {codeOf, DATA, holder, makeJws, origin, signAs, trust} from './signing.ts';

const options = {...trust, origin};
const jws = await makeJws({nonce: 'once'});
const [encodedHeader, payload] = jws.split('.') as [string, string];
const header = JSON.parse(Buffer.from(encodedHeader, 'base64url').toString());
const [card, rsa] = await Promise.all([pivCredentials('p256'), issue({key: 'rsa2048'})]);

function withHeader(changes: object): string {
  const input = `${Buffer.from(JSON.stringify({...header, ...changes})).toString('base64url')}.${payload}`;
  return `${input}.${Buffer.from(signAs('ES256', Buffer.from(input), holder)).toString('base64url')}`;
}

describe('verifyJws', () => {
  test('tells what was signed, by whom and under which anchor', async () => {
    const result = await verifyJws(`${jws}\r\n`, {...options, origin: 'https://Example.test:443/', nonce: 'once'});
    expect(Buffer.from(result.payload)).toEqual(Buffer.from(DATA));
    expect(result).toMatchObject({origin, nonce: 'once', mediaType: 'text/plain', algorithm: 'ES256'});
    expect(result.signer).toMatchObject({name: 'Zoë Doe', email: 'zoe@example.test'});
    expect(result.signer.fingerprint).toBe(createHash('sha256').update(holder.certificate).digest('hex'));
    expect(result.path.map(({subject}) => subject.split(',')[0])).toEqual([
      'CN=Zoë Doe',
      'CN=Test Issuing CA',
      'CN=Test Root CA',
    ]);
    result.signer.name = 'Another';
    expect((await verifyJws(jws, options)).signer.name).toBe('Zoë Doe');
  });

  test.each([
    ['RS256', 'rsa'],
    ['PS384', 'rsa'],
    ['ES384', 'p384'],
    ['ES512', 'p521'],
    ['Ed25519', 'ed25519'],
    ['EdDSA', 'ed25519'],
  ] as const)('takes %s', async (jwa, key) => {
    const signer = key === 'rsa' ? rsa : await issue({key});
    expect((await verifyJws(await makeJws({}, signer, jwa), options)).algorithm).toBe(jwa);
  });

  test.each(['compact', 'json'] as const)('takes the %s form, attached, detached and empty', async (serialization) => {
    const [attached, detached] = [await makeJws({serialization}), await makeJws({serialization, detached: true})];
    const cases = [
      [attached, DATA, 'valid'],
      [attached, 'Pay 99', 'wrong-payload'],
      [attached, '', 'wrong-payload'],
      [detached, DATA, 'valid'],
      [detached, 'Pay 99', 'bad-signature'],
      [detached, undefined, 'payload-missing'],
      [await makeJws({serialization, payload: new Uint8Array()}), undefined, 'valid'],
    ] as const;
    for (const [text, given, code] of cases)
      expect(await codeOf(verifyJws(text, {...options, payload: given}))).toBe(code);
  });

  test('reads only the protected header of the general form', async () => {
    const general = (own: object, unprotected = {}) =>
      new GeneralSign(DATA)
        .addSignature(holder.privateKey)
        .setProtectedHeader(JSON.parse(JSON.stringify({...header, ...own})))
        .setUnprotectedHeader(unprotected)
        .sign();
    expect(await codeOf(verifyJws(await general({}), options))).toBe('valid');
    expect(await codeOf(verifyJws(await general({origin: undefined}, {origin}), options))).toBe('wrong-origin');
  });

  const now = Math.floor(Date.now() / 1000);
  test.each([
    [{alg: 'none'}, {}, 'algorithm-none'],
    [{alg: 'ES256K'}, {}, 'unsupported-algorithm'],
    [{alg: 'RS256'}, {}, 'bad-signature'],
    [{alg: 'ES384'}, {}, 'bad-signature'],
    [{crit: ['b64'], b64: false}, {}, 'malformed'],
    [{x5c: undefined}, {}, 'no-certificate'],
    [{x5c: [1]}, {}, 'malformed'],
    [{x5c: ['AAAA']}, {}, 'certificate-malformed'],
    [{'x5t#S256': 'other'}, {}, 'wrong-certificate'],
    [{origin: `${origin}.evil.test`}, {}, 'wrong-origin'],
    [{}, {nonce: 'other'}, 'wrong-nonce'],
    [{nonce: undefined}, {nonce: 'once'}, 'wrong-nonce'],
    [{nonce: undefined}, {nonce: undefined}, 'wrong-nonce'],
    [{nonce: null}, {nonce: null}, 'wrong-nonce'],
    [{iat: now - 3600}, {}, 'iat-stale'],
    [{iat: now - 120}, {maxAge: 60}, 'iat-stale'],
    [{iat: now - 3600}, {maxAge: Infinity}, 'valid'],
    [{iat: now + 3600}, {}, 'iat-future'],
    [{iat: now + 60}, {}, 'valid'],
    [{iat: undefined}, {}, 'malformed'],
    [{}, {time: new Date(Date.now() + 400 * 86_400_000)}, 'certificate-expired'],
    [{}, {trustAnchors: [rsa.certificate]}, 'certificate-untrusted'],
    [{}, {revocation: {crls: []}}, 'revocation-unknown'],
    [{}, {maxAge: NaN}, 'invalid-options'],
    [{}, {origin: undefined}, 'invalid-options'],
    [{}, {origin: 'example.test'}, 'invalid-options'],
    [{}, {revocation: undefined}, 'invalid-options'],
    [{}, {trustAnchors: []}, 'invalid-options'],
    [{padding: 'x'.repeat(70_000)}, {}, 'too-large'],
  ])('case %#: $2', async (changes, given, code) => {
    expect(await codeOf(verifyJws(withHeader(changes), {...options, ...(given as object)}))).toBe(code);
  });

  test('refuses HMAC, weak keys and keys that are not for signing', async () => {
    const hmac = await new CompactSign(DATA).setProtectedHeader({...header, alg: 'HS256'}).sign(holder.certificate);
    expect(await codeOf(verifyJws(hmac, options))).toBe('algorithm-hmac');
    const weak = await issue({key: generateKeyPairSync('rsa', {modulusLength: 1024}).privateKey});
    expect(await codeOf(verifyJws(await makeJws({}, weak, 'RS256'), options))).toBe('weak-algorithm');
    const codes = Object.values(card).map(async (key) => codeOf(verifyJws(await makeJws({}, key), options)));
    expect(await Promise.all(codes)).toEqual(['valid', 'valid', 'key-usage', 'key-usage']);
  });

  test('refuses anything else with a code', async () => {
    const altered = fc.nat(jws.length - 1).map((at) => {
      return jws.slice(0, at) + (jws[at] === 'A' ? 'B' : 'A') + jws.slice(at + 1);
    });
    const refused = fc.asyncProperty(fc.oneof(altered, fc.anything()), async (input) => {
      expect(await codeOf(verifyJws(input as string, options))).not.toBe('valid');
    });
    await fc.assert(refused, {seed: 6, numRuns: 200});
  });
});

describe('verifyLogin', () => {
  const nonce = createNonce();
  const expected = {...options, intermediates: [intermediate.certificate], nonce};
  function token(signer: Credential, algorithm = 'ES256') {
    const hashes = [origin, nonce].map((text) =>
      createHash(`sha${algorithm.slice(2)}`)
        .update(text)
        .digest(),
    );
    const signed = Buffer.from(signAs(algorithm, Buffer.concat(hashes), signer)).toString('base64');
    const unverifiedCertificate = Buffer.from(signer.certificate).toString('base64');
    return {unverifiedCertificate, algorithm, signature: signed, format: 'web-eid:1.0'};
  }

  test('takes the authentication key only, as an object or JSON', async () => {
    const codes = Object.values(card).map((key) => codeOf(verifyLogin(token(key), expected)));
    expect(await Promise.all(codes)).toEqual(['valid', 'key-usage', 'key-usage', 'key-usage']);
    for (const jwa of ['RS256', 'PS512']) {
      expect((await verifyLogin(JSON.stringify(token(rsa, jwa)), expected)).signer.name).toBe('Test Cardholder');
    }
  });

  test.each([
    [{}, {origin: 'https://evil.test'}, 'bad-signature'],
    [{}, {nonce: createNonce()}, 'bad-signature'],
    [{}, {nonce: undefined}, 'wrong-nonce'],
    [{}, {nonce: 'short'}, 'invalid-options'],
    [{}, {intermediates: []}, 'certificate-untrusted'],
    [{algorithm: 'none'}, {}, 'algorithm-none'],
    [{algorithm: 'HS256'}, {}, 'algorithm-hmac'],
    [{algorithm: 'RS256'}, {}, 'bad-signature'],
    [{signature: ''}, {}, 'bad-signature'],
    [{signature: 7}, {}, 'malformed'],
    [{format: 'web-eid:2.0'}, {}, 'malformed'],
  ])('case %#: $2', async (changes, given, code) => {
    expect(await codeOf(verifyLogin({...token(card['9a']), ...changes}, {...expected, ...given}))).toBe(code);
  });

  test('nonces differ, and are long enough', () => {
    expect(nonce).toMatch(/^[\w-]{44}$/);
    expect(createNonce()).not.toBe(nonce);
  });
});

test.skipIf(!hasSharedData)("GSA's test cards are named, and judged by GSA's CRLs", async () => {
  const piv = join(sharedData, 'piv');
  const all = (folder: string) => readdirSync(join(piv, folder)).map((name) => readFileSync(join(piv, folder, name)));
  const time = new Date('2026-12-21');
  const trustAnchors = [readFileSync(join(piv, 'icam-ca/piv-root.crt'))];
  async function verify(name: string) {
    const args = ['pkcs12', '-legacy', '-nocerts', '-nodes', '-passin', 'pass:', '-in', join(piv, `${name}.p12`)];
    const certificate = new Uint8Array(new X509Certificate(readFileSync(join(piv, `${name}.crt`))).raw);
    const signer = {privateKey: createPrivateKey(execFileSync('openssl', args)), certificate, chain: []};
    const signed = await makeJws({issuedAt: time.getTime()}, signer as unknown as Credential, 'RS256');
    const revocation = {crls: all('icam-crl')};
    return verifyJws(signed, {origin, time, trustAnchors, intermediates: all('icam-ca'), revocation});
  }

  expect((await verify('icam46-golden-piv/9a-auth')).signer).toMatchObject({
    name: 'ICAM Test Card PIV Auth SP 800-73-4',
    upn: '0257000046@gsa.gov',
    fascN: 'd13810d828af2c1084246da1685828af0210848d84e739c3eb',
    cardUuid: '94e28c68-84db-44db-8a0e-f502d6689b14',
  });
  expect((await verify('icam46-golden-piv/9c-sign')).signer.email).toBe('icam.test.cards@gsa.gov');
  expect(await codeOf(verify('icam46-golden-piv/9d-keymgmt'))).toBe('key-usage');
  expect(await codeOf(verify('icam46-golden-piv/9e-cardauth'))).toBe('key-usage');
  expect(await codeOf(verify('icam13-expired/9a-auth'))).toBe('certificate-expired');
  expect(await codeOf(verify('icam12-not-yet-valid/9a-auth'))).toBe('certificate-not-yet-valid');
  expect(await codeOf(verify('icam24-revoked/9a-auth'))).toBe('revoked');
});
