import * as x509 from '@peculiar/asn1-x509';
import {expect, test} from 'vitest';
import {validateCertificate} from '../../../../sdk/verify/path/validate.ts';
import {
  ca,
  certify,
  certifyCa,
  crl,
  DAY,
  extension,
  opensslAccepts,
  party,
} from '../../../support/certificate-maker.ts';
import {toPem} from '../../../support/pki.ts';
import {anchor, ann, issuing, outcome, root} from './outcome.ts';

const [OURS, BRIDGE, THEIRS, ANY] = ['1.2.3.1', '1.2.3.2', '1.2.3.3', '2.5.29.32.0'];
const bridge = party('Bridge');
const count = (value: number): ArrayBuffer => Uint8Array.of(value).buffer;

function asserts(...oids: string[]): x509.Extension {
  const policies = oids.map((policyIdentifier) => new x509.PolicyInformation({policyIdentifier}));
  return extension(x509.id_ce_certificatePolicies, new x509.CertificatePolicies(policies));
}

function maps(issuerDomainPolicy: string, subjectDomainPolicy: string): x509.Extension {
  const mapping = new x509.PolicyMapping({issuerDomainPolicy, subjectDomainPolicy});
  return extension(x509.id_ce_policyMappings, new x509.PolicyMappings([mapping]));
}

const limits = (counts: Partial<x509.PolicyConstraints>): x509.Extension =>
  extension(x509.id_ce_policyConstraints, new x509.PolicyConstraints(counts));
const noMapping = limits({inhibitPolicyMapping: count(0)});
const explicitAfter = (skip: number): x509.Extension => limits({requireExplicitPolicy: count(skip)});
const noAny = extension(x509.id_ce_inhibitAnyPolicy, new x509.InhibitAnyPolicy(count(0)));
const toBridge = [asserts(OURS), maps(OURS, BRIDGE)];
const toThem = [asserts(BRIDGE), maps(BRIDGE, THEIRS)];
const leaf = certify(ann, issuing, {extensions: [asserts(THEIRS)]});
const chain = (first: x509.Extension[], second: x509.Extension[]): Buffer[] => [
  leaf,
  certifyCa(issuing, bridge, ...second),
  certifyCa(bridge, root, ...first),
  anchor,
];

test.each<[string, string, Buffer[], string[]?]>([
  ['mapped twice', 'valid', chain(toBridge, toThem), [OURS]],
  ["asked in the other side's terms", 'policy', chain(toBridge, toThem), [THEIRS]],
  ['not mapped', 'policy', chain(toBridge, [asserts(BRIDGE)]), [OURS]],
  ['mapping inhibited', 'policy', chain([...toBridge, noMapping], toThem), [OURS]],
  ['mapped from anyPolicy', 'policy', chain([asserts(ANY), maps(ANY, BRIDGE)], toThem)],
  ['under anyPolicy', 'valid', chain([asserts(ANY)], [asserts(ANY)]), [THEIRS]],
  ['anyPolicy inhibited', 'policy', chain([asserts(ANY), noAny], [asserts(ANY)]), [THEIRS]],
  ['none, and none required', 'valid', chain([], [])],
  ['none, and one required by a CA', 'policy', chain([explicitAfter(2)], [])],
  ['none, and one required only further down', 'valid', chain([explicitAfter(3)], [])],
])('a policy %s: %s, and OpenSSL agrees', async (_, expected, certificates, policies = undefined) => {
  expect(await outcome(certificates, {policies})).toBe(expected);
  expect(opensslAccepts(certificates, policies, policies !== undefined)).toBe(expected === 'valid');
});

test('the caller can inhibit mapping and anyPolicy', async () => {
  expect(await outcome(chain(toBridge, toThem), {policies: [OURS], inhibitPolicyMapping: true})).toBe('policy');
  const open = chain([asserts(ANY)], [asserts(ANY)]);
  expect(await outcome(open, {policies: [THEIRS], inhibitAnyPolicy: true})).toBe('policy');
});

test('the search backs out of cycles and of shorter paths that fail, in any order', async () => {
  const intermediates = [
    certify(issuing, root, {extensions: [...ca(), asserts(OURS), maps(OURS, THEIRS)], notAfter: Date.now() - DAY}),
    certifyCa(issuing, root, asserts(BRIDGE)),
    certifyCa(party('Issuing'), root, asserts(ANY)),
    certifyCa(issuing, issuing),
    certifyCa(root, bridge),
    certifyCa(bridge, issuing),
    ...chain(toBridge, toThem).slice(1),
  ];
  for (const list of [intermediates, intermediates.toReversed()]) {
    const trust = {trustAnchors: [anchor], intermediates: list, policies: [OURS], revocation: 'none' as const};
    const path = await validateCertificate(leaf, trust);
    expect(path.map(({subject}) => subject)).toEqual(['CN=Ann,O=Agency', 'CN=Issuing', 'CN=Bridge', 'CN=Root']);
  }
});

test('a revoked cross-certificate gives way to another path, and is the fault if there is none', async () => {
  const signsCrls = {extensions: ca(undefined, x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign)};
  const [top, direct] = [certify(root, root, signsCrls), certify(issuing, root, signsCrls)];
  const detour = [certify(issuing, bridge, signsCrls), certify(bridge, root, signsCrls)];
  const crls = [crl(root, [direct]), crl(issuing), crl(bridge)];
  expect(await outcome([leaf, direct, ...detour, top], {revocation: {crls}})).toBe('valid');
  expect(await outcome([leaf, direct, top], {revocation: {crls}})).toBe('revoked');
});

test('in a mesh of a hundred thousand paths, the good one is found and a fault is still named', async () => {
  const members = [root, issuing, ...Array.from({length: 8}, (_, index) => party(`Member ${index}`))];
  const mesh = members.flatMap((from) => members.filter((to) => to !== from).map((to) => certifyCa(to, from)));
  expect(await outcome([leaf, ...mesh, anchor])).toBe('valid');
  expect(await outcome([leaf, ...mesh, anchor], {policies: [OURS]})).toBe('policy');
  expect(await outcome([certify(ann, issuing, {forger: ann.key}), ...mesh, anchor])).toBe('certificate-signature');
  expect(await outcome([leaf, ...mesh, certifyCa(bridge, bridge)])).toBe('certificate-untrusted');
});

test('the work that a sender can cause is bounded, with warm caches too', async () => {
  const twins = Array.from({length: 30}, () => party('Issuing'));
  const genuine = twins.map((twin) => certifyCa(twin, root));
  const junk = twins.map((twin) => certifyCa(party('Issuing'), party('Issuing', twin.key)));
  const hopeless = [certify(ann, party('Issuing')), ...genuine, ...junk];
  const trust = {trustAnchors: [anchor], revocation: 'none' as const};
  const send = (list: Buffer[]) => validateCertificate(list.map(toPem).join(''), trust);
  for (let round = 0; round < 2; round++) {
    await expect(send(hopeless)).rejects.toMatchObject({code: 'path-too-complex', verdict: 'unknown'});
  }
  await expect(send([...hopeless, ...genuine])).rejects.toMatchObject({code: 'too-large'});
});
