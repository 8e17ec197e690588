import {X509Certificate} from 'node:crypto';
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {describe, expect, test} from 'vitest';
import {parseCertificate} from '../../../core/certificates/certificate.ts';
import {buildChain} from '../../../core/certificates/chain.ts';
import {describeCertificate} from '../../../core/certificates/describe.ts';
import {parsePublicKey} from '../../../core/keys/public-key.ts';
import {purposeOf} from '../../../core/keys/purpose.ts';
import {intermediate, issue, root} from '../../support/pki.ts';
import {hasSharedData, sharedData} from '../../support/shared-data.ts';
import {outcomeOf} from './outcome.ts';

const leaf = parseCertificate((await issue({key: 'p256', commonName: 'Tést, Cardholder'})).certificate);
const issuing = parseCertificate(intermediate.certificate);
const top = parseCertificate(root.certificate);

test('describes a certificate', async () => {
  expect(await describeCertificate(leaf)).toMatchObject({
    holder: 'Tést, Cardholder',
    issuer: 'Test Issuing CA',
    subjectName: 'CN=Tést\\, Cardholder,O=Cardsign Tests',
    sha256Fingerprint: new X509Certificate(leaf.der).fingerprint256.replaceAll(':', '').toLowerCase(),
  });
});

test('refuses a truncated certificate', () => {
  expect(outcomeOf(() => parseCertificate(leaf.der.slice(0, 100)))).toMatch(/^invalid-data/);
});

describe('buildChain', () => {
  test('orders what the pool has, and stops at a gap', () => {
    expect(buildChain(leaf, [top, leaf, issuing])).toEqual([leaf, issuing, top]);
    expect(buildChain(leaf, [top])).toEqual([leaf]);
  });

  test('passes over a namesake with another key, a non-CA and an expired renewal', () => {
    const others = [
      {...issuing, subjectKeyId: '00'},
      {...issuing, isCa: false},
    ];
    expect(buildChain(leaf, others)).toEqual([leaf]);
    expect(buildChain(leaf, [{...issuing, notAfter: 0}, issuing])).toEqual([leaf, issuing]);
  });

  test('ends where CAs certify each other', () => {
    const crossed = {...top, issuer: issuing.subject, authorityKeyId: issuing.subjectKeyId};
    expect(buildChain(leaf, [crossed, issuing])).toEqual([leaf, issuing, crossed]);
  });
});

describe.skipIf(!hasSharedData)('published PIV test cards (needs the shared test data)', () => {
  const folder = join(sharedData, 'piv');
  const open = (file: string) => new X509Certificate(readFileSync(join(folder, file)));
  const read = (file: string) => parseCertificate(new Uint8Array(open(file).raw));
  const list = () => readdirSync(folder, {recursive: true, encoding: 'utf8'}).filter((file) => file.endsWith('.crt'));

  test('every certificate reads as OpenSSL reads it', () => {
    expect(list().length).toBeGreaterThan(20);
    for (const file of list()) {
      const [ours, theirs] = [read(file), open(file)];
      expect(ours, file).toMatchObject({
        notBefore: Date.parse(theirs.validFrom),
        notAfter: Date.parse(theirs.validTo),
        serialNumber: theirs.serialNumber.toLowerCase(),
        spki: new Uint8Array(theirs.publicKey.export({type: 'spki', format: 'der'})),
        extendedKeyUsage: theirs.keyUsage ?? [],
      });
      expect(parsePublicKey(ours.spki).type, file).toBe(theirs.publicKey.asymmetricKeyType?.toUpperCase());
    }
  });

  test('the golden card has its four purposes without any word from the middleware', () => {
    const certificates = ['9a-auth', '9c-sign', '9d-keymgmt', '9e-cardauth'].map((slot) =>
      read(`icam46-golden-piv/${slot}.crt`),
    );
    expect(certificates.map((certificate) => purposeOf(undefined, certificate))).toEqual([
      'authentication',
      'signature',
      'encryption',
      'card-authentication',
    ]);
  });

  test('the golden card chains through the right one of two CAs with one name', () => {
    const pool = list()
      .filter((file) => file.startsWith('icam-ca'))
      .map(read);
    const chain = buildChain(read('icam46-golden-piv/9c-sign.crt'), pool).map(({der}) => new X509Certificate(der));
    expect(chain.map((link, index) => link.verify((chain[index + 1] ?? link).publicKey))).toEqual([true, true, true]);
  });
});
