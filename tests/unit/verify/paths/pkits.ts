// NIST's Public Key Interoperability Test Suite.
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {describe, expect, test} from 'vitest';
import {validateCertificate} from '../../../../sdk/verify/path/validate.ts';
import type {Trust} from '../../../../sdk/verify/trust.ts';
import {hasSharedData, sharedData} from '../../../support/shared-data.ts';

interface Variant {
  name: string;
  cert: string;
  other_certs?: string[];
  error?: object;
  params?: {
    user_initial_policy_set?: string[];
    initial_explicit_policy?: boolean;
    initial_policy_mapping_inhibit?: boolean;
    initial_any_policy_inhibit?: boolean;
  };
}

/** The codes that the invalid cases of each section may have. */
const CODES: Record<string, RegExp> = {
  '4.1': /^certificate-signature$/,
  '4.2': /^certificate-(expired|not-yet-valid)$/,
  '4.3': /^certificate-untrusted$/,
  '4.4': /^revo/,
  '4.5': /^(revoked|issuer-not-ca)$/,
  '4.6': /^(issuer-not-ca|path-length)$/,
  '4.7': /^(issuer-not-ca|revocation-unknown)$/,
  '4.13': /^name-constraint$/,
  '4.14': /^revo/,
  '4.15': /^revo/,
  '4.16': /^unknown-critical-extension$/,
};

const folder = join(sharedData, 'pkits');
const read = (...path: string[]): Buffer => readFileSync(join(folder, ...path));
const readAll = (kind: string, names: string[]): Buffer[] => names.filter(Boolean).map((name) => read(kind, name));

function outcome(name: string, trust: Omit<Trust, 'trustAnchors'>): Promise<string> {
  const trustAnchors = [read('certs', 'TrustAnchorRootCertificate.crt')];
  return validateCertificate(read('certs', name), {trustAnchors, time: new Date('2020-01-01'), ...trust}).then(
    () => 'valid',
    (error) => error.code ?? error.stack,
  );
}

describe.skipIf(!hasSharedData)('PKITS', () => {
  if (!hasSharedData) return void test.skip('needs the shared data');
  const cases = String(read('EXPECTED.tsv'))
    .split('\n')
    .map((line) => line.split('\t') as [string, string, string, string, string, string])
    .filter(([, expected]) => /^(in)?valid$/.test(expected));
  const everyCa = readdirSync(join(folder, 'certs')).filter((name) => !name.endsWith('EE.crt'));
  const everything = {
    intermediates: readAll('certs', everyCa),
    revocation: {crls: readAll('crls', readdirSync(join(folder, 'crls')))},
  };

  test('has 221 decided cases', () => expect(cases).toHaveLength(221));

  test.each(cases)('%s is %s', async (name, expected, _basis, id, intermediates, crls) => {
    const wanted = expected === 'valid' ? /^valid$/ : (CODES[id.replace(/\.\d+$/, '')] ?? /^policy$/);
    const own = {
      intermediates: readAll('certs', intermediates.split(',')),
      revocation: {crls: readAll('crls', ['TrustAnchorRootCRL.crl', ...crls.split(',')])},
    };
    expect(await outcome(name, own)).toMatch(wanted);
    expect(await outcome(name, everything), 'among all certificates and CRLs').toMatch(wanted);
  });

  // `policies` always requires an explicit policy, so the one case that names policies only to ignore them is left out.
  const variants = (JSON.parse(String(read('pkits.json'))) as Variant[]).filter(
    ({name, params}) => params && !name.endsWith('mismatch_ignored'),
  );

  test.each(variants)('$name', async ({cert, other_certs = [], params = {}, error}) => {
    const result = await outcome(cert, {
      intermediates: readAll('certs', other_certs),
      revocation: 'none',
      policies: params.user_initial_policy_set ?? (params.initial_explicit_policy ? ['2.5.29.32.0'] : undefined),
      inhibitPolicyMapping: params.initial_policy_mapping_inhibit,
      inhibitAnyPolicy: params.initial_any_policy_inhibit,
    });
    expect(result).toBe(error ? 'policy' : 'valid');
  });
});
