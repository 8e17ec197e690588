import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {X509Certificate} from 'node:crypto';
import {expect, test} from 'vitest';
import {parseCertificate} from '../../../core/certificates/certificate.ts';
import {identityOf} from '../../../core/certificates/identity.ts';
import {issue} from '../../support/pki.ts';
import {hasSharedData, sharedData} from '../../support/shared-data.ts';

const DOD = 'C=US, O=U.S. Government, OU=DoD, OU=PKI, OU=USA';

async function identify(subject: string, upn?: string) {
  const certificate = parseCertificate((await issue({key: 'p256', subject})).certificate);
  return identityOf({...certificate, subjectAltNames: {...certificate.subjectAltNames, upns: upn ? [upn] : []}});
}

test.each([
  [`${DOD}, CN=DOE.JANE.Q.1234567890`, undefined, '1234567890'],
  ['CN=Jane Doe', '1234567890@mil', '1234567890'],
  ['CN=Jane Doe', '1234567890121004@mil', '1234567890'],
  ['O=Example, CN=DOE.JANE.Q.1234567890', undefined, undefined],
  ['CN=Jane Doe', '1234567890@gsa.gov', undefined],
  ['CN=Jane Doe', '1234567890@mil.example.com', undefined],
  [`${DOD}, CN=DOE.JANE.Q.12345678901`, undefined, undefined],
])('the EDIPI of %s with the UPN %s is %s', async (subject, upn, edipi) => {
  expect((await identify(subject, upn)).edipi).toBe(edipi);
});

test('what a certificate lacks is absent', async () => {
  expect(await identify('CN=Jane Doe')).toStrictEqual({name: 'Jane Doe'});
});

test.skipIf(!hasSharedData)("GSA's and NIST's test cards name whom their index says", () => {
  const folder = join(sharedData, 'piv');
  const [header, ...rows] = readFileSync(join(folder, 'CERTS.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  const cards = rows.filter(([file]) => /\/9[acde]-/.test(file!));
  expect(cards.length).toBeGreaterThan(30);
  for (const row of cards) {
    const names = row[header!.indexOf('SAN')]!.split(' | ');
    const named = (prefix: string) => names.find((name) => name.startsWith(prefix))?.slice(prefix.length);
    const {raw} = new X509Certificate(readFileSync(join(folder, row[0]!)));
    const {name, ...numbers} = identityOf(parseCertificate(new Uint8Array(raw)));
    expect(numbers, row[0]).toEqual({
      email: named('email:'),
      upn: named('UPN:'),
      fascN: named('FASC-N:'),
      cardUuid: named('URI:urn:uuid:'),
    });
    expect(name, row[0]).toContain(/^CN=([^,\\]+)/.exec(row[1]!)?.[1] ?? '');
  }
});
