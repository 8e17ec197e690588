import * as x509 from '@peculiar/asn1-x509';
import {Utf8String} from 'asn1js';
import {expect, test} from 'vitest';
import {certify, certifyCa, extension, nameOf, opensslAccepts, party} from '../../../support/certificate-maker.ts';
import {anchor, ann, issuing, outcome, root} from './outcome.ts';

const other = (typeId: string, value: string) => ({
  otherName: new x509.OtherName({typeId, value: new Utf8String({value}).toBER()}),
});
const FORMS = {
  dns: (dNSName: string) => ({dNSName}),
  mail: (rfc822Name: string) => ({rfc822Name}),
  uri: (uniformResourceIdentifier: string) => ({uniformResourceIdentifier}),
  ip: (iPAddress: string) => ({iPAddress}),
  dn: (text: string) => ({directoryName: nameOf(text)}),
  id: (registeredID: string) => ({registeredID}),
  upn: (text: string) => other('1.3.6.1.4.1.311.20.2.3', text),
  utf8mail: (text: string) => other('1.3.6.1.5.5.7.8.9', text),
  other: (text: string) => other('1.2.3.4', text),
};

/** Takes `dns example.com`. */
function generalName(text: string): x509.GeneralName {
  const [form, value = ''] = text.split(' ');
  return new x509.GeneralName(FORMS[form as keyof typeof FORMS](value));
}

function constraint(kind: string, base: string, maximum?: number): x509.Extension {
  const subtrees = new x509.GeneralSubtrees([new x509.GeneralSubtree({base: generalName(base), maximum})]);
  return extension(x509.id_ce_nameConstraints, new x509.NameConstraints({[`${kind}Subtrees`]: subtrees}));
}

function leaf(name: string, holder = ann): Buffer {
  const names = new x509.SubjectAlternativeName([generalName(name)]);
  return certify(holder, issuing, {extensions: [extension(x509.id_ce_subjectAltName, names, false)]});
}

const chain = (kind: string, base: string, name: string): Buffer[] => [
  leaf(name),
  certifyCa(issuing, root, constraint(kind, base)),
  anchor,
];

test.each([
  ['dns a.test', 'dns A.test', true],
  ['dns a.test', 'dns www.a.test', true],
  ['dns a.test', 'dns *.a.test', true],
  ['dns a.test', 'dns extra.test', false],
  ['dns .a.test', 'dns a.test', false],
  ['mail a.test', 'mail ann@A.test', true],
  ['mail a.test', 'mail ann@hq.a.test', false],
  ['mail .a.test', 'mail ann@hq.a.test', true],
  ['mail ann@a.test', 'mail ann@a.test', true],
  ['mail ann@a.test', 'mail bob@a.test', false],
  ['uri .a.test', 'uri https://www.a.test:8443/x', true],
  ['uri a.test', 'uri https://b.test/a.test', false],
  ['ip 10.1.0.0/16', 'ip 10.1.2.3', true],
  ['ip 10.1.0.0/16', 'ip 10.2.2.3', false],
  ['ip 2001:db8::/32', 'ip 2001:db8::1', true],
  ['ip 0.0.0.0/0', 'ip 2001:db8::1', false],
  ['dn O=AGENCY', 'dn O=Agency/CN=Alias', true],
  ['dn O=Agen', 'dn O=Agency/CN=Alias', false],
])('%s holds %s: %s, and OpenSSL agrees', async (base, name, isWithin) => {
  for (const kind of ['permitted', 'excluded']) {
    const certificates = chain(kind, base, name);
    const isValid = isWithin === (kind === 'permitted');
    expect(await outcome(certificates), kind).toBe(isValid ? 'valid' : 'name-constraint');
    expect(opensslAccepts(certificates), kind).toBe(isValid);
  }
});

test.each([
  ['excluded', 'dns hq.a.test', 'dns *.a.test', 'name-constraint'],
  ['permitted', 'dns any.a.test', 'dns *.a.test', 'name-constraint'],
  ['excluded', 'dns ', 'dns a.test', 'name-constraint'],
  ['excluded', 'dns a.test', 'dns a.test.', 'unsupported-constraint'],
  ['excluded', 'mail ann@a.test', 'mail ANN@a.test', 'name-constraint'],
  ['permitted', 'mail a.test', 'mail ann@b.test@a.test', 'unsupported-constraint'],
  ['permitted', 'mail a.test', 'utf8mail änn@b.test', 'name-constraint'],
  ['permitted', 'uri a.test', 'uri https://a.test@b.test/', 'name-constraint'],
  ['excluded', 'uri a.test', 'uri https://%61.test/', 'unsupported-constraint'],
  ['permitted', 'uri a.test', 'uri urn:uuid:0', 'unsupported-constraint'],
  ['permitted', 'upn @mil', 'upn 1234567890@mil', 'valid'],
  ['permitted', 'upn @mil', 'upn 1234567890@gov', 'name-constraint'],
  ['permitted', 'id 1.2.3', 'id 1.2.3', 'unsupported-constraint'],
  ['excluded', 'other x', 'other y', 'unsupported-constraint'],
  ['permitted', 'other x', 'upn ann@mil', 'valid'],
])('%s %s, and %s: %s', async (kind, base, name, expected) => {
  expect(await outcome(chain(kind, base, name))).toBe(expected);
});

test('an address in the subject is constrained even beside alternative names', async () => {
  const issuer = certifyCa(issuing, root, constraint('permitted', 'mail a.test'));
  const certificate = leaf('dns a.test', party('CN=Ann/E=ann@b.test'));
  expect(await outcome([certificate, issuer, anchor])).toBe('name-constraint');
});

test("an anchor's constraints bind, and a CA below cannot widen them", async () => {
  const top = certifyCa(root, root, constraint('permitted', 'dns a.test'));
  const issuer = certifyCa(issuing, root, constraint('permitted', 'dns test'));
  expect(await outcome([leaf('dns a.test'), issuer, top])).toBe('valid');
  expect(await outcome([leaf('dns b.test'), issuer, top])).toBe('name-constraint');
});

test('a subtree with a maximum, or a mask with a hole, is not guessed at', async () => {
  const bounded = certifyCa(issuing, root, constraint('permitted', 'dns a.test', 1));
  expect(await outcome([leaf('dns a.test'), bounded, anchor])).toBe('unsupported-constraint');
  const holed = constraint('excluded', 'ip 10.0.0.0/16');
  new Uint8Array(holed.extnValue.buffer).set([255, 0, 255, 0], holed.extnValue.byteLength - 4);
  expect(await outcome([leaf('ip 10.9.0.1'), certifyCa(issuing, root, holed), anchor])).toBe('unsupported-constraint');
});
