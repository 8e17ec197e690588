import {expect, test} from 'vitest';
import {listCandidates} from '../../core/keys/candidates.ts';
import {compareForLogin, judgeForLogin} from '../../core/login/keys.ts';
import {issue, type IssueOptions} from '../support/pki.ts';

const SCHEMES = ['ECDSA', 'Ed25519', 'RSASSA-PKCS1-v1_5', 'RSA-PSS'];

async function candidateOf(options: IssueOptions, traits = {}) {
  const {publicKey, certificate} = await issue({key: 'p256', ...options});
  const key = {
    publicKey: publicKey.export({type: 'spki', format: 'der'}).toString('base64'),
    certificates: [Buffer.from(certificate).toString('base64')],
    schemes: SCHEMES,
    ...traits,
  };
  const [candidate] = await listCandidates({
    tokens: [{id: 'token', kind: 'card', keys: [key], caCertificates: []}],
    caCertificates: [],
  });
  return candidate;
}

test.each([
  [{}, {}, 'ES256'],
  [{key: 'p521'}, {role: 'authentication'}, 'ES512'],
  [{key: 'rsa2048'}, {schemes: ['RSA-PSS']}, 'PS256'],
  [{keyUsage: []}, {}, 'ES256'],
  [{extendedKeyUsage: ['emailProtection', 'clientAuth']}, {}, 'ES256'],
  [{key: 'ed25519'}, {}, 'wrong-algorithm'],
  [{extendedKeyUsage: ['2.5.29.37.0']}, {}, 'not-for-login'],
  [{keyUsage: ['nonRepudiation']}, {}, 'not-for-login'],
  [{extendedKeyUsage: ['emailProtection']}, {}, 'not-for-login'],
  [{extendedKeyUsage: ['clientAuth']}, {role: 'signature'}, 'not-for-login'],
  [{extendedKeyUsage: ['clientAuth']}, {role: 'key-management'}, 'encryption-only'],
  [{extendedKeyUsage: ['clientAuth']}, {role: 'card-authentication'}, 'card-authentication'],
  [{notAfter: new Date('2020-01-01')}, {}, 'expired'],
])('a login with the certificate %j on the key %j: %s', async (options, traits, outcome) => {
  const verdict = judgeForLogin(await candidateOf(options, traits), [], Date.now());
  expect(verdict.unsuitable ?? verdict.algorithm.jwa).toBe(outcome);
});

test('the authentication key comes first, and a non-repudiation key last', async () => {
  const keys = await Promise.all([
    candidateOf({}),
    candidateOf({keyUsage: ['digitalSignature']}),
    candidateOf({keyUsage: ['digitalSignature'], extendedKeyUsage: ['clientAuth']}),
  ]);
  const purposes = keys.sort(compareForLogin).map(({description}) => description.purpose);
  expect(purposes).toEqual(['authentication', 'general', 'signature']);
});
