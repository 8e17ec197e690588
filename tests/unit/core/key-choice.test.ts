import {generateKeyPairSync} from 'node:crypto';
import {describe, expect, test} from 'vitest';
import {toSignatureAlgorithm} from '../../../core/algorithms/signature.ts';
import {parseCaName} from '../../../core/certificates/ca-name.ts';
import {toBase64} from '../../../core/encoding/base64.ts';
import {listCandidates} from '../../../core/keys/candidates.ts';
import {compareForSigning, judgeForSigning} from '../../../core/keys/suitability.ts';
import {SignatureScheme, type Token, type TokenKey} from '../../../core/messages/host.ts';
import {intermediate, issue, pivCredentials, type Credential} from '../../support/pki.ts';

const DAY = 86_400_000;
const piv = await pivCredentials('p256');

function keyOf({publicKey, certificate}: Credential, changes: Partial<TokenKey> = {}): TokenKey {
  return {
    publicKey: toBase64(publicKey.export({type: 'spki', format: 'der'})),
    label: 'Test key',
    certificates: [toBase64(certificate)],
    schemes: SignatureScheme.options,
    ...changes,
  };
}

function tokenOf(keys: TokenKey[], kind: Token['kind'] = 'card'): Token {
  const pin = {tries: 'unknown', minLength: 6, maxLength: 8, keypad: false} as const;
  return {id: kind, kind, label: 'Test token', pin, keys, caCertificates: []};
}

function list(tokens: Token[], caCertificates: string[] = []) {
  return listCandidates({tokens, caCertificates, problems: [], complete: true});
}

async function judge(
  key: TokenKey,
  {algorithms = ['ES256'], issuers = [] as string[], cas = [] as string[], ...rest} = {},
) {
  const [candidate] = await list([tokenOf([key])], cas);
  const verdict = judgeForSigning(candidate!, {
    algorithms: algorithms.map(toSignatureAlgorithm),
    issuers: issuers.map(parseCaName),
    now: Date.now(),
    ...rest,
  });
  return 'algorithm' in verdict ? verdict.algorithm.jwa : verdict.unsuitable;
}

describe('listCandidates', () => {
  test('gives a stable, distinct id to each token, key and certificate', async () => {
    const renewal = await issue({key: piv['9c'].privateKey});
    const certificates = [piv['9c'], renewal, renewal].map(({certificate}) => toBase64(certificate));
    const key = keyOf(piv['9c'], {certificates});
    const ids = async () => (await list([tokenOf([key]), tokenOf([key], 'software')])).map(({id}) => id);
    expect(new Set(await ids()).size).toBe(4);
    expect(await ids()).toEqual(await ids());
  });

  test('lets nothing unreadable hide the rest', async () => {
    const good = keyOf(piv['9c']);
    const keys = [
      {...good, publicKey: 'AAAA'},
      {...good, certificates: ['AAAA', 'A', ...good.certificates]},
    ];
    const candidates = await list([tokenOf(keys)], ['AAAA', toBase64(intermediate.certificate)]);
    expect(candidates.map(({chain}) => chain.length)).toEqual([2]);
  });

  test('does not show a key with the certificate of another', async () => {
    expect(await judge(keyOf(piv['9c'], {certificates: keyOf(piv['9a']).certificates}))).toBe('no-certificate');
  });
});

describe('judgeForSigning', () => {
  test('offers 9A and 9C only', async () => {
    const verdicts = await Promise.all(Object.values(piv).map((credential) => judge(keyOf(credential))));
    expect(verdicts).toEqual(['ES256', 'ES256', 'encryption-only', 'card-authentication']);
  });

  test.each([
    [{role: 'card-authentication'}, {}, 'card-authentication'],
    [{role: 'key-management'}, {}, 'encryption-only'],
    [{schemes: []}, {}, 'cannot-sign'],
    [{schemes: ['RSA-PSS']}, {}, 'wrong-algorithm'],
    [{}, {now: Date.now() + 400 * DAY}, 'expired'],
    [{}, {now: 0}, 'not-yet-valid'],
    [{}, {keyId: 'another'}, 'not-requested'],
    [{}, {algorithms: ['ES384', 'RS256']}, 'wrong-algorithm'],
    [{}, {algorithms: ['RS256', 'ES256']}, 'ES256'],
    [{}, {issuers: ['CN=Other', 'CN=Test Issuing CA,O=Cardsign Tests']}, 'ES256'],
    [{}, {issuers: ['CN=Test Cardholder,O=Cardsign Tests']}, 'wrong-issuer'],
    [{}, {issuers: ['CN=Test Root CA,O=Cardsign Tests']}, 'wrong-issuer'],
  ])('a key with %j, asked for with %j: %s', async (changes, criteria, expected) => {
    expect(await judge(keyOf(piv['9c'], changes as Partial<TokenKey>), criteria)).toBe(expected);
  });

  test('matches a root whose own certificate is absent', async () => {
    const criteria = {issuers: ['CN=Test Root CA,O=Cardsign Tests'], cas: [toBase64(intermediate.certificate)]};
    expect(await judge(keyOf(piv['9c']), criteria)).toBe('ES256');
  });

  test('an id admits a key without a certificate, but never 9E', async () => {
    const bare = keyOf(piv['9c'], {certificates: []});
    const criteria = {algorithms: ['ES256'], keyId: (await list([tokenOf([bare])]))[0]?.description.id};
    expect(await judge(bare)).toBe('no-certificate');
    expect(await judge(bare, criteria)).toBe('ES256');
    expect(await judge({...bare, role: 'card-authentication'}, criteria)).toBe('card-authentication');
  });

  test('greys out short RSA keys, other curves and keys that only certify', async () => {
    const short = await issue({key: generateKeyPairSync('rsa', {modulusLength: 1024}).privateKey});
    const koblitz = await issue({key: generateKeyPairSync('ec', {namedCurve: 'secp256k1'}).privateKey});
    expect(await judge(keyOf(short), {algorithms: ['RS256']})).toBe('wrong-algorithm');
    expect(await judge(keyOf(koblitz))).toBe('wrong-algorithm');
    expect(await judge(keyOf(intermediate))).toBe('cannot-sign');
  });
});

test('ranks by non-repudiation, then cards, then the newest', async () => {
  const newer = await issue({key: 'p256', notBefore: new Date(Date.now() - DAY)});
  const candidates = await list([
    tokenOf([keyOf(newer, {label: 'software'})], 'software'),
    tokenOf([keyOf(piv['9a'], {label: 'login'}), keyOf(piv['9c'], {label: 'older'}), keyOf(newer, {label: 'newer'})]),
  ]);
  expect(candidates.sort(compareForSigning).map(({key}) => key.label)).toEqual(['newer', 'older', 'software', 'login']);
});
